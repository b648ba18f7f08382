import { reader } from '@/db/connection';
import { findShownImage, readImageData } from '@/db/images';
import { audienceOf, type Actor } from '../accounts/viewer';
import { IMAGE_NAME } from './name';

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
  const image = IMAGE_NAME.test(name) && (await findShownImage(reader(), audienceOf(actor), { name }));
  if (!image) return undefined;
  // The data never changes, but who may see it does. So a browser keeps it, and asks each time.
  const headers = { 'content-type': 'image/webp', 'cache-control': 'private, no-cache', etag: `"${name}"` };
  if (knownTags?.includes(headers.etag)) return { status: 304, headers, body: Buffer.alloc(0) };
  const body = await readImageData(reader(), image.id);
  return body && { status: 200, headers, body };
}
