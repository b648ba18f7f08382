// Records which texts use an image, and deletes the images that none does.
import { engine, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { abandonedImageIds, addImageUses, deleteUnusedImages, type TextRef } from '@/db/queries/site/images';
import { batchesOf } from '@/db/engine/batches';
import type { Referents } from '@/db/vocabulary';
import { t } from '../core/language/translate';
import { DAY } from '../core/runtime/time';
import { refuse } from '../core/use-case';

/** How long an unused upload is kept, because an unsent draft may refer to it. */
const UNUSED_DAYS = 7;
const BATCH_SIZE = 10;

export function refuseMissingImage(): never {
  const message = t(
    'An image in the text no longer exists. An upload that nothing uses is kept for {days, plural, one {# day} other {# days}}. Upload it again, or take it out.',
    { days: UNUSED_DAYS },
  );
  refuse('invalid', message, 'body');
}

export async function recordImageUses(tx: Tx, text: TextRef, referents: Referents | null): Promise<void> {
  if (!(await addImageUses(tx, text, referents))) refuseMissingImage();
}

export function hasNewImage(referents: Referents | null, earlier?: Referents | null): boolean {
  return Object.keys(referents?.images ?? {}).some((name) => !earlier?.images?.[name]);
}

/** Deletes the unused uploads that have expired or belong to deleted accounts. Returns how many. */
export async function discardAbandonedImages(now: number): Promise<number> {
  const ids = await abandonedImageIds(engine().background, now - UNUSED_DAYS * DAY);
  await discardUnused(ids);
  return ids.length;
}

/** Deletes the unused images among `ids`, in short transactions. */
export async function discardUnused(ids: number[]): Promise<void> {
  for await (const batch of batchesOf(ids, BATCH_SIZE)) await transaction((tx) => deleteUnusedImages(tx, batch));
}
