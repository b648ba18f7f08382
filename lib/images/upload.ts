import { createHash } from 'node:crypto';
import { engine, reader, transaction } from '@/db/engine/connection';
import type { Db } from '@/db/engine/engine';
import { findShownImage, insertImage, renewImage, type ImageHead } from '@/db/queries/site/images';
import { hasRole, isGuest, requireSignedIn, type Actor, type Viewer } from '../access/viewer';
import { t } from '../core/language/translate';
import { MAX_DESCRIPTION_LENGTH } from '../core/limits';
import { paths } from '../core/urls/paths';
import { perProcess } from '../core/runtime/per-process';
import { yieldToEventLoop } from '../core/runtime/turns';
import { consumeUpFront } from '../core/rate-limits/consume';
import { loadSettings, type Settings } from '../core/settings/settings';
import { checkedLine } from '../core/input';
import { attempt, refuse, type Result } from '../core/use-case';
import { checkImageFile, encodeImage, type Encoded } from './encode';
import { imageMarkdown } from './markdown';
import { newImageName, storedImagePath } from '../core/urls/image-name';
import { rateLimits } from '../core/rate-limits/table';
import { audienceOf } from '../access/visibility';

interface Uploaded {
  path: string;
  width: number;
  height: number;
  /** The Markdown that shows the image in a comment or a post. */
  markdown: string;
}

export function whyNoUploads(actor: Actor, { imageRole }: Settings): string | undefined {
  if (imageRole === 'nobody') return t('This site takes no images.');
  if (actor?.ban) return actor.ban;
  if (!actor || isGuest(actor)) return t('Only members can upload images.');
  if (hasRole(actor, imageRole)) return undefined;
  return imageRole === 'admin'
    ? t('Only admins can upload images here.')
    : t('Only moderators can upload images here.');
}

/** Stores an image that only its uploader can see, until a text of theirs shows it. */
export function uploadImage(actor: Actor, file: Buffer, typedDescription = ''): Promise<Result<Uploaded>> {
  return attempt(async () => {
    requireSignedIn(actor);
    const refusal = whyNoUploads(actor, await loadSettings());
    if (refusal) refuse('forbidden', refusal, 'image');
    const rule = {
      field: 'description',
      label: 'description',
      maxLength: MAX_DESCRIPTION_LENGTH,
      optional: true,
    } as const;
    const description = checkedLine(typedDescription, rule);
    const { name, width, height } = await store(actor, file);
    return { path: paths.image(name), width, height, markdown: imageMarkdown(description, storedImagePath(name)) };
  });
}

const DIGEST_CHUNK_BYTES = 1 << 20;

/** Works in steps, so that other requests run meanwhile. `crypto.subtle` would copy the file. */
async function digestOf(file: Buffer): Promise<string> {
  const hash = createHash('sha256');
  for (let at = 0; at < file.length; at += DIGEST_CHUNK_BYTES) {
    hash.update(file.subarray(at, at + DIGEST_CHUNK_BYTES));
    await yieldToEventLoop();
  }
  return hash.digest('base64url');
}

type Stored = Pick<ImageHead, 'name' | 'width' | 'height'>;

/** The conversions in progress, by member and digest. A second request with the same file waits for the first. */
const converting = perProcess('image conversions', () => new Map<string, Promise<Stored>>());

/**
 * Stores a file only once per member. A form that is submitted twice must give the same text, or it would create two
 * comments.
 */
async function store(member: Viewer, file: Buffer): Promise<Stored> {
  checkImageFile(file);
  const digest = await digestOf(file);
  const key = `image ${member.id} ${digest}`;
  const findSame = (db: Db): Promise<ImageHead | undefined> =>
    findShownImage(db, audienceOf(member), { memberId: member.id, digest });

  async function findOrConvert(): Promise<Stored> {
    const same = await findSame(reader());
    if (same) {
      await transaction((tx) => renewImage(tx, same.id, Date.now()), 'concurrent');
      return same;
    }
    const encoded = await encodeImage(file, 'text', () => consumeUpFront(rateLimits.image(member.id)));
    const image = { ...encoded, name: newImageName(), memberId: member.id, digest };
    return transaction(async (tx) => {
      // Another process may have stored it meanwhile.
      await engine().lock(tx, key);
      const first = await findSame(tx);
      if (!first) await insertImage(tx, { ...image, uploadedAt: Date.now() });
      return first ?? image;
    }, 'concurrent');
  }

  const stored = converting.get(key) ?? findOrConvert().finally(() => converting.delete(key));
  converting.set(key, stored);
  return stored;
}

/** Checks and converts an avatar, under the same rules as any upload. */
export async function prepareAvatar(member: Viewer, file: Buffer): Promise<Encoded> {
  const refusal = whyNoUploads(member, await loadSettings());
  if (refusal) refuse('forbidden', refusal, 'image');
  return encodeImage(file, 'avatar', () => consumeUpFront(rateLimits.image(member.id)));
}
