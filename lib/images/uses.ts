// An image lives as long as a text shows it.
import { engine, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { abandonedImageIds, addImageUses, deleteUnusedImages, type ImageUser } from '@/db/queries/site/images';
import { batchesOf } from '@/db/engine/batches';
import type { Referents } from '@/db/vocabulary';
import { t } from '../core/language/translate';
import { DAY } from '../core/runtime/time';
import { refuse } from '../core/use-case';

/** An unsent draft may still show it. */
const UNUSED_DAYS = 7;
const DELETED_AT_ONCE = 10;

export function refuseMissingImage(): never {
  const message = t(
    'An image in the text no longer exists. An upload that nothing uses is kept for {days, plural, one {# day} other {# days}}. Upload it again, or take it out.',
    { days: UNUSED_DAYS },
  );
  refuse('invalid', message, 'body');
}

export async function keepImages(tx: Tx, user: ImageUser, referents: Referents | null): Promise<void> {
  if (!(await addImageUses(tx, user, referents))) refuseMissingImage();
}

export function hasNewImage(referents: Referents | null, earlier?: Referents | null): boolean {
  return Object.keys(referents?.images ?? {}).some((name) => !earlier?.images?.[name]);
}

/** Deletes the uploads that nothing has used in time, and those of deleted accounts. Returns how many. */
export async function discardAbandonedImages(now: number): Promise<number> {
  const ids = await abandonedImageIds(engine().background, now - UNUSED_DAYS * DAY);
  await discardUnused(ids);
  return ids.length;
}

/** Deletes those of the images that nothing uses, in short transactions. */
export async function discardUnused(ids: number[]): Promise<void> {
  for await (const batch of batchesOf(ids, DELETED_AT_ONCE)) await transaction((tx) => deleteUnusedImages(tx, batch));
}
