import { reader } from '@/db/engine/connection';
import { findPicture, findShownImage, readImageData } from '@/db/queries/site/images';
import type { Actor } from '../access/viewer';
import { IMAGE_NAME } from '../core/urls/image-name';
import { audienceOf } from '../access/visibility';

export interface ImageAnswer {
  status: 200 | 304;
  headers: Record<string, string>;
  body: Buffer;
}

/** Undefined if there is no such image for this person. `knownTags` is the request's `If-None-Match`. */
export async function answerForImage(
  actor: Actor,
  name: string,
  knownTags?: string | null,
): Promise<ImageAnswer | undefined> {
  if (!IMAGE_NAME.test(name)) return undefined;
  const picture = await findPicture(reader(), name);
  const image = picture ?? (await findShownImage(reader(), audienceOf(actor), { name }));
  if (!image) return undefined;
  // The data never changes, but who may see it does. So a browser keeps it, and asks each time. It need not ask
  // for a picture, which pages stop naming once it is replaced.
  const cacheControl = picture ? 'private, max-age=604800' : 'private, no-cache';
  const headers = { 'content-type': 'image/webp', 'cache-control': cacheControl, etag: `"${name}"` };
  if (knownTags?.includes(headers.etag)) return { status: 304, headers, body: Buffer.alloc(0) };
  const body = await readImageData(reader(), image.id);
  return body && { status: 200, headers, body };
}
