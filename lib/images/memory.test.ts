import { expect, test } from 'vitest';
import { ENVIRONMENT } from '../core/config/config';
import { planConversion, sizeThatFits } from './memory';

const MB = 2 ** 20;
const JOB = { box: { width: 1_600, height: 8_000 }, maxBytes: ENVIRONMENT.parse({}).THICKET_IMAGE_MB * MB };

function header(format: string, width: number, height: number, traits = {}) {
  const upright = traits.isTurned ? { width: height, height: width } : { width, height };
  return { format, width, height, upright, channels: 3, sampleBytes: 1, frames: 1, fileBytes: 6 * MB, ...traits };
}

const PROGRESSIVE = { isProgressive: true, isSubsampled: true };
const ALPHA = { channels: 4, hasAlpha: true };

test.each([
  ['a portrait photo of 50 megapixels', header('jpeg', 8_160, 6_144, { isTurned: true, fileBytes: 10 * MB })],
  ['a panorama', header('jpeg', 16_000, 3_200)],
  ['a progressive photo of 24 megapixels', header('jpeg', 6_000, 4_000, PROGRESSIVE)],
  ['a progressive photo of 12 megapixels in 4:4:4', header('jpeg', 4_032, 3_024, { isProgressive: true })],
  ['a screenshot of a window on a 6K screen', header('png', 6_016, 3_384, ALPHA)],
  ['a screenshot of a long page', header('png', 1_600, 8_000, { fileBytes: 4 * MB })],
  ['an animation in full HD', header('gif', 1_920, 1_080, { ...ALPHA, frames: 25 })],
])('%s is converted at its full size', (_name, image) => {
  const plan = planConversion(image, { ...JOB, isAnimated: image.frames > 1 });
  expect(plan).toEqual({ isThorough: expect.any(Boolean), bytes: expect.any(Number) });
});

test.each([
  ['an interlaced PNG', 'png', 7_000, 7_000, { isProgressive: true }],
  ['a PNG of 16 bits', 'png', 7_000, 7_000, { ...ALPHA, sampleBytes: 2 }],
  ['a progressive JPEG', 'jpeg', 8_000, 6_000, PROGRESSIVE],
  ['a lossless WebP', 'webp', 8_000, 6_000, { mayBeLossless: true }],
  ['an AVIF', 'heif', 4_000, 3_000, {}],
])('%s that is too large fits at the size that is suggested, or with more memory', (_name, format, w, h, traits) => {
  const image = header(format, w, h, traits);
  expect(planConversion(image, JOB)).toBeUndefined();
  const { width, height } = sizeThatFits(image, JOB);
  expect(planConversion(header(format, width, height, traits), JOB)).toBeDefined();
  expect(planConversion(header(format, width * 1.1, height * 1.1, traits), JOB)).toBeUndefined();
  expect(planConversion(image, { ...JOB, maxBytes: 400 * MB })).toBeDefined();
});
