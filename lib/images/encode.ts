// Turns an uploaded file into the WebP that is stored.
import type { ResizeOptions } from 'sharp';
import { t } from '../core/language/translate';
import { MAX_IMAGE_BYTES, MAX_IMAGE_PIXELS } from '../core/limits';
import { HASH_BYTES, hashing } from '../core/runtime/hashing';
import { refuse } from '../core/use-case';
import { planConversion, sizeThatFits, type Size } from './memory';
import { maxConversionBytes, withImage, type Header } from './worker-process';

/** How each kind of image is resized. All sizes allow for high-density screens. */
const SHAPES = {
  /** As wide as the text's column, and tall enough for a screenshot of a long page. */
  text: { width: 1_600, height: 8_000, fit: 'inside', withoutEnlargement: true },
  avatar: { width: 128, height: 128, fit: 'cover' },
  logo: { width: 600, height: 96, fit: 'inside', withoutEnlargement: true },
  icon: { width: 192, height: 192, fit: 'contain', background: '#0000' },
} satisfies Record<string, ResizeOptions>;

type ImageKind = keyof typeof SHAPES;
const MAX_MEGABYTES = MAX_IMAGE_BYTES >> 20;
const MAX_FRAMES = 1_000;

/** Matches the magic bytes of JPEG, PNG, GIF, WebP and AVIF. No other format reaches a decoder. */
const ACCEPTED = /^(\xff\xd8\xff|\x89PNG\r\n|GIF8[79]a|RIFF[^]{4}WEBP|[^]{4}ftyp([^]{4}){0,10}avi[fs])/;

export interface Encoded {
  data: Buffer;
  width: number;
  height: number;
}

function refuseImage(message: string): never {
  refuse('invalid', message, 'image');
}

/** Refuses a file that is too large, or whose first bytes are not those of an accepted format. */
export function checkImageFile(file: Buffer): void {
  if (file.length === 0) refuseImage(t('The image’s file is empty.'));
  if (file.length > MAX_IMAGE_BYTES) {
    refuseImage(t('The image is too large: the limit is {megabytes, number} MB.', { megabytes: MAX_MEGABYTES }));
  }
  const head = file.toString('latin1', 0, 1_024);
  if (!ACCEPTED.test(head)) {
    const format = /<svg\b/i.test(head) ? 'SVG' : /^[^]{4}ftyphei/.test(head) ? 'HEIC' : undefined;
    refuseImage(
      format
        ? t('{format} is not accepted. Send a JPEG, PNG, WebP, GIF or AVIF image.', { format })
        : t('The file is not a JPEG, PNG, WebP, GIF or AVIF image.'),
    );
  }
}

function checkSize({ width, height, frames }: Header): void {
  if (frames > MAX_FRAMES) {
    refuseImage(
      t('The animation has {frames, plural, one {# frame} other {# frames}}, and the limit is {max, number}.', {
        frames,
        max: MAX_FRAMES,
      }),
    );
  }
  const pixels = width * height * frames;
  if (pixels > MAX_IMAGE_PIXELS) {
    const [megapixels, max] = [Math.ceil(pixels / 1e6), MAX_IMAGE_PIXELS / 1e6];
    refuseImage(
      frames > 1
        ? t(
            'The image has {megapixels, plural, one {# megapixel} other {# megapixels}} in all its frames, and the limit is {max, number}.',
            { megapixels, max },
          )
        : t(
            'The image has {megapixels, plural, one {# megapixel} other {# megapixels}}, and the limit is {max, number}.',
            { megapixels, max },
          ),
    );
  }
}

function refuseForMemory({ format, isProgressive }: Header, { width, height }: Size): never {
  const size = `${width} × ${height}`;
  if (isProgressive && format === 'png') {
    refuseImage(
      t(
        'This interlaced PNG needs too much memory to convert. Save it without interlacing, or scale it down to {size}.',
        { size },
      ),
    );
  }
  if (isProgressive && format === 'jpeg') {
    refuseImage(
      t(
        'This progressive JPEG needs too much memory to convert. Save it as a baseline JPEG, or scale it down to {size}.',
        { size },
      ),
    );
  }
  refuseImage(t('The image needs too much memory to convert. Scale it down to {size}.', { size }));
}

/**
 * Rotates, strips and resizes an image, or refuses it. Only an image for a text stays animated. `beforeDecoding` is
 * called once the header is accepted, and may still refuse.
 */
export async function encodeImage(
  file: Buffer,
  kind: ImageKind,
  beforeDecoding?: () => Promise<unknown>,
): Promise<Encoded> {
  checkImageFile(file);
  const encoded = await withImage(file, async (run) => {
    const header = await run('header');
    checkSize(header);
    const isAnimated = header.frames > 1 && kind === 'text';
    const job = { box: SHAPES[kind], isAnimated, maxBytes: maxConversionBytes() };
    let plan = planConversion(header, job) ?? refuseForMemory(header, sizeThatFits(header, job));
    async function convert(): Promise<Encoded> {
      await beforeDecoding?.();
      // Many screenshots have an alpha channel that they do not use, and then the encoder needs far less.
      const ifOpaque = planConversion(header, { ...job, isOpaque: true }) ?? plan;
      const wouldGain = ifOpaque.isThorough !== plan.isThorough || ifOpaque.resize?.width !== plan.resize?.width;
      if (wouldGain && (await run('isOpaque', { resize: SHAPES[kind], isAnimated }))) plan = ifOpaque;
      return run('toWebp', {
        resize: { ...SHAPES[kind], ...plan.resize },
        isAnimated,
        webp: {
          quality: kind === 'text' || kind === 'avatar' ? 82 : 95,
          smartSubsample: plan.isThorough,
          effort: plan.isThorough ? 4 : 2,
        },
      });
    }
    // The few images that leave no room for a password's hash take its turn, so that the two never add up.
    return plan.bytes + HASH_BYTES > job.maxBytes ? hashing.run(convert) : convert();
  });
  if (encoded.data.length > MAX_IMAGE_BYTES) {
    refuseImage(t('Once converted, the image is larger than {megabytes, number} MB.', { megabytes: MAX_MEGABYTES }));
  }
  return encoded;
}

export function toPng(webp: Buffer): Promise<Buffer> {
  return withImage(webp, (run) => run('toPng'));
}

/**
 * Detects a partly transparent image that is mostly dark or mostly light, and so would vanish on a similar background.
 */
export async function toneOf(webp: Buffer): Promise<'dark' | 'light' | undefined> {
  const pixels = await withImage(webp, (run) => run('toRgba'));
  const seen = { all: 0, dark: 0, light: 0 };
  for (let at = 0; at < pixels.length; at += 4) {
    if (pixels.readUInt8(at + 3) < 128) continue;
    const luma = 0.3 * pixels.readUInt8(at) + 0.59 * pixels.readUInt8(at + 1) + 0.11 * pixels.readUInt8(at + 2);
    seen.all++;
    if (luma < 70) seen.dark++;
    else if (luma > 220) seen.light++;
  }
  const isCutOut = seen.all < 0.9 * (pixels.length / 4);
  return (['dark', 'light'] as const).find((tone) => isCutOut && seen[tone] > 0.6 * seen.all);
}
