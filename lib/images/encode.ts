// Turns an uploaded file into the WebP that is stored. sharp works in libuv's threads, off the event loop.
import type { default as sharpPackage, ResizeOptions } from 'sharp';
import { t } from '../core/language/translate';
import { lazyPackage } from '../core/runtime/lazy-package';
import { MAX_IMAGE_BYTES, MAX_IMAGE_PIXELS } from '../core/limits';
import { perProcess } from '../core/runtime/per-process';
import { refuse } from '../core/use-case';

/** How each kind of image is scaled. All are large enough for a dense screen. */
const SHAPES = {
  /** As wide as the text's column, and tall enough for a screenshot of a long page. */
  text: { width: 1_600, height: 8_000, fit: 'inside', withoutEnlargement: true },
  avatar: { width: 128, height: 128, fit: 'cover' },
  logo: { width: 600, height: 96, fit: 'inside', withoutEnlargement: true },
  icon: { width: 192, height: 192, fit: 'contain', background: '#0000' },
} satisfies Record<string, ResizeOptions>;

export type ImageKind = keyof typeof SHAPES;
const MAX_MEGABYTES = MAX_IMAGE_BYTES >> 20;
const MAX_FRAMES = 1_000;
const MAX_SECONDS = 30;

/** JPEG, PNG, GIF, WebP and AVIF, by their first bytes. No other kind of file reaches a decoder. */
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
  const isLate = error instanceof Error && /timeout/i.test(error.message);
  refuseImage(isLate ? t('The image takes too long to convert.') : t('The image is damaged, and cannot be read.'));
}

/** Refuses what is too large, or of another kind. It reads only the file's headers. */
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
  // Its cache would keep decoded images that nobody asks for again.
  sharp().cache(false);
  // Unless it is told to, sharp copies no metadata. A fault that it only warns of is common in photos from phones.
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
 * Turns a checked image upright, strips it and scales it down. Images take turns, which bounds memory and leaves the
 * other threads to compression and passwords. Only an image for a text stays animated.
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

/** For a cut-out image that is nearly all dark or nearly all light, and so would vanish on a page of that tone. */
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
