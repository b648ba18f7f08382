// Sample images, made as the tests run.
import sharp from 'sharp';
import { uploadImage } from '@/lib/images/upload';
import type { Viewer } from '@/lib/access/viewer';
import { perProcess } from '@/lib/core/runtime/per-process';
import { DAY } from '@/lib/core/runtime/time';
import { ok } from './site';

let made = 0;

/** Each image has a different colour, so that no two files are identical. */
export function picture(width = 40, height = 30) {
  return sharp({ create: { width, height, channels: 3, background: { r: ++made % 256, g: 120, b: made >> 8 } } });
}

export const PLACE = 'A sample place';

/**
 * A portrait photo as a phone stores it: sideways, with EXIF orientation and location. Upright, it is red above and
 * blue below.
 */
export function phonePhoto() {
  const red = { create: { width: 200, height: 300, channels: 3, background: 'red' } } as const;
  return sharp({ create: { width: 400, height: 300, channels: 3, background: 'blue' } })
    .composite([{ input: red, left: 0, top: 0 }])
    .withMetadata({ orientation: 6 })
    .withExifMerge({ IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 30/1 0/1', GPSMapDatum: PLACE } })
    .jpeg()
    .toBuffer();
}

/** What a reader can learn from a stored image. */
export async function inspect(file: Buffer) {
  const { format, width, height, exif, xmp, orientation } = await sharp(file).metadata();
  const pixels = await sharp(file).removeAlpha().raw().toBuffer();
  const colourAt = (offset: number) =>
    pixels.at(offset) > 200 ? 'red' : pixels.at(offset + 2) > 200 ? 'blue' : 'other';
  const hasMetadata = Boolean(exif ?? xmp ?? orientation) || file.includes(PLACE);
  return { format, width, height, hasMetadata, top: colourAt((width - 1) * 3), bottom: colourAt(-width * 3) };
}

export async function uploaded(member: Viewer, description = 'A sample image') {
  const image = ok(await uploadImage(member, await picture().png().toBuffer(), description));
  return { ...image, name: image.path.split('/').at(-1) };
}

/** Columns for a member who is no longer new, once they have a visible comment. */
export const SETTLED = { createdAt: Date.now() - 10 * DAY };

/** The state of lib/images/worker-process.ts: its `limiter`, and its `child` while there is one. */
export const imageWorker = () => perProcess('image worker', () => undefined);
