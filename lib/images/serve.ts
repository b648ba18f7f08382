import { reader } from '@/db/engine/connection';
import { findPicture, findShownImage, readImageData } from '@/db/queries/site/images';
import type { Actor } from '../access/viewer';
import { IMAGE_NAME } from '../core/urls/image-name';
import { audienceOf } from '../access/visibility';

interface ImageResponse {
  status: 200 | 304;
  headers: Record<string, string>;
  body: Buffer;
}

/** Returns undefined if the image does not exist or the actor may not see it. */
export async function imageResponse(
  actor: Actor,
  name: string,
  ifNoneMatch?: string | null,
): Promise<ImageResponse | undefined> {
  if (!IMAGE_NAME.test(name)) return undefined;
  const picture = await findPicture(reader(), name);
  const image = picture ?? (await findShownImage(reader(), audienceOf(actor), { name }));
  if (!image) return undefined;
  // The data never changes, but who may see it does, so browsers must revalidate. A picture needs no revalidation,
  // because its replacement has another URL.
  const cacheControl = picture ? 'private, max-age=604800' : 'private, no-cache';
  const headers = { 'content-type': 'image/webp', 'cache-control': cacheControl, etag: `"${name}"` };
  if (ifNoneMatch?.includes(headers.etag)) return { status: 304, headers, body: Buffer.alloc(0) };
  const body = await readImageData(reader(), image.id);
  return body && { status: 200, headers, body };
}
