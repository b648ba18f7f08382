// Turns an uploaded file into the WebP that is stored. sharp works in libuv's threads, off the event loop.
import type { default as sharpPackage, ResizeOptions } from 'sharp';
import { t } from '../core/language/translate';
import { lazyPackage } from '../core/runtime/lazy-package';
import { MAX_IMAGE_BYTES, MAX_IMAGE_PIXELS } from '../core/limits';
import { perProcess } from '../core/runtime/per-process';
import { refuse } from '../core/use-case';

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
const MAX_SECONDS = 30;

/** Matches the magic bytes of JPEG, PNG, GIF, WebP and AVIF. No other format reaches a decoder. */
const ACCEPTED = /^(\xff\xd8\xff|\x89PNG\r\n|GIF8[79]a|RIFF[^]{4}WEBP|[^]{4}ftyp([^]{4}){0,10}avi[fs])/;

const sharp = lazyPackage<typeof sharpPackage>('sharp');
const encoding = perProcess('image encoding', (): { last: Promise<unknown> } => ({ last: Promise.resolve() }));

export interface Encoded {
  data: Buffer;
  width: number;
  height: number;
}

function refuseImage(message: string): never {
  refuse('invalid', message, 'image');
}

function refuseDamaged(error: unknown): never {
  const isTimeout = error instanceof Error && /timeout/i.test(error.message);
  refuseImage(isTimeout ? t('The image takes too long to convert.') : t('The image is damaged, and cannot be read.'));
}

/** Refuses a file that is too large or in an unsupported format. It reads only the headers. */
export async function checkImage(file: Buffer): Promise<{ isAnimated: boolean }> {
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
  const metadata = await sharp()(file, { limitInputPixels: false }).metadata().catch(refuseDamaged);
  // The pages of an AVIF are not frames.
  const frames = metadata.format === 'heif' ? 1 : (metadata.pages ?? 1);
  if (frames > MAX_FRAMES) {
    refuseImage(
      t('The animation has {frames, plural, one {# frame} other {# frames}}, and the limit is {max, number}.', {
        frames,
        max: MAX_FRAMES,
      }),
    );
  }
  const pixels = metadata.width * metadata.height * frames;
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
  return { isAnimated: frames > 1 };
}

async function encode(file: Buffer, kind: ImageKind, isAnimated: boolean): Promise<Encoded> {
  // sharp's cache would hold decoded images that are never needed again.
  sharp().cache(false);
  // sharp strips metadata by default. Warnings are ignored, because photos from phones often cause them.
  const options = { animated: isAnimated, autoOrient: !isAnimated, limitInputPixels: MAX_IMAGE_PIXELS };
  const { data, info } = await sharp()(file, { ...options, failOn: 'error' })
    .resize(SHAPES[kind])
    .webp({
      quality: kind === 'text' || kind === 'avatar' ? 82 : 95,
      smartSubsample: !isAnimated,
      effort: isAnimated ? 2 : 4,
    })
    .timeout({ seconds: MAX_SECONDS })
    .toBuffer({ resolveWithObject: true })
    .catch(refuseDamaged);
  if (data.length > MAX_IMAGE_BYTES) {
    refuseImage(t('Once converted, the image is larger than {megabytes, number} MB.', { megabytes: MAX_MEGABYTES }));
  }
  return { data, width: info.width, height: info.pageHeight ?? info.height };
}

/**
 * Rotates, strips and resizes an image that `checkImage` accepted. Images are encoded one at a time, which bounds
 * memory and leaves threads free for compression and password hashing. Only an image for a text stays animated.
 */
export function encodeImage(
  file: Buffer,
  { isAnimated }: { isAnimated: boolean },
  kind: ImageKind = 'text',
): Promise<Encoded> {
  const encoded = encoding.last.then(() => encode(file, kind, isAnimated && kind === 'text'));
  encoding.last = encoded.then(
    () => undefined,
    () => undefined,
  );
  return encoded;
}

export function toPng(webp: Buffer): Promise<Buffer> {
  return sharp()(webp).png({ palette: true }).toBuffer();
}

/**
 * Detects a partly transparent image that is mostly dark or mostly light, and so would vanish on a similar background.
 */
export async function toneOf(webp: Buffer): Promise<'dark' | 'light' | undefined> {
  const pixels = await sharp()(webp).ensureAlpha().raw().toBuffer();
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
