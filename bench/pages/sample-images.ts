// The images that the benchmark uploads. Making one takes a second or two, so make them before measuring.
import sharp, { type Sharp } from 'sharp';
import { seededRandom } from '@/test/random';

/** Random pixels, to be enlarged into a picture that is as hard to compress as a real one. */
function noise(seed: number, width: number, height: number, channels: 3 | 4): Sharp {
  const random = seededRandom(seed + 1);
  const pixels = new Uint8Array(width * height * channels).map(() => random() * 256);
  return sharp(pixels, { raw: { width, height, channels } });
}

/** A phone's photo: a JPEG of 12 megapixels and 4 MB. Each seed gives another, and odd ones are portraits. */
export function samplePhoto(seed: number): Promise<Buffer> {
  return noise(seed, 672, 504, 3)
    .resize(4_032, 3_024, { kernel: 'linear' })
    .withMetadata({ orientation: seed % 2 ? 6 : 1 })
    .jpeg({ quality: 88, optimiseCoding: false })
    .toBuffer();
}

/** The PNG that takes the most memory among those that are accepted: interlaced, and partly transparent all over. */
export function costliestPng(): Promise<Buffer> {
  return noise(0, 450, 450, 4).resize(3_600, 3_600, { kernel: 'nearest' }).png({ progressive: true }).toBuffer();
}

/** An interlaced PNG of 7000 × 7000. It is within the limits on bytes and pixels, and is refused for its memory. */
export function oversizedPng(): Promise<Buffer> {
  return sharp({ create: { width: 7_000, height: 7_000, channels: 4, background: '#1478c880' } })
    .png({ progressive: true })
    .toBuffer();
}
