// Estimates a conversion's memory from the image's header. The figures are measured peaks of sharp, rounded up.
import type { Header } from './worker-process';

export interface Size {
  width: number;
  height: number;
}

interface Job {
  /** The result must fit inside this. */
  box: Size;
  isAnimated: boolean;
  /** Set if the alpha channel is known to be unused. */
  isOpaque?: boolean;
  maxBytes: number;
}

interface Plan {
  /** Whether there is room for the encoder settings that give a smaller file and sharper colours. */
  isThorough: boolean;
  /** A smaller box, if the result would not fit in memory otherwise. */
  resize?: Size;
  /** The estimate of the memory that it takes. */
  bytes: number;
}

/** Code, threads and small buffers. */
const FIXED_BYTES = 12 * 2 ** 20;
/** How many rows of the input libvips holds while it scales. */
const BUFFERED_ROWS = { jpeg: 1_200, other: 2_200 };
/** The WebP encoder's bytes per pixel of one frame. */
const ENCODER_BYTES = { quick: 8, thorough: 23, animated: 32, transparency: 32 };
/** The thorough settings are used only where they stay well below the limit. */
const THOROUGH_SHARE = 0.75;
/** To fit in memory, an image is scaled down to no fewer pixels than this. */
const MIN_PIXELS = 1_000_000;
const STEP = 0.97;

function scale({ width, height }: Size, factor: number): Size {
  return { width: Math.ceil(width * factor), height: Math.ceil(height * factor) };
}

/** The bytes per pixel of a decoder that holds a whole frame, or 0 for one that works row by row. */
function decoderBytes(header: Header): number {
  const { format, channels, sampleBytes, isProgressive } = header;
  // A progressive JPEG is held as coefficients of two bytes each.
  if (format === 'jpeg') return isProgressive ? 2 * (header.isSubsampled ? 1.5 : channels) : 0;
  if (format === 'png') return isProgressive ? channels * sampleBytes : 0;
  if (format === 'heif') return 9 + 2 * channels * sampleBytes;
  if (header.frames > 1) return 8;
  return format === 'gif' || header.mayBeLossless || header.hasAlpha ? 4.5 : 0;
}

function estimateBytes(header: Header, job: Job, result: Size, encoder: 'quick' | 'thorough'): number {
  const { format, width, height, channels, sampleBytes, fileBytes } = header;
  const pixels = result.width * result.height;
  // The decoders of JPEG and WebP scale down as they read, to less than three times the size that is asked for.
  const shrink = ['jpeg', 'webp'].includes(format)
    ? Math.min(8, Math.max(1, header.upright.width / result.width / 3))
    : 1;
  const rows = Math.min(BUFFERED_ROWS[format === 'jpeg' ? format : 'other'], (2 * height * header.frames) / shrink);
  const scaling = (rows * width * channels * sampleBytes) / shrink + pixels * channels;
  // An image is turned upright after scaling, in a copy.
  const held =
    FIXED_BYTES + fileBytes + width * height * decoderBytes(header) + (header.isTurned ? pixels * channels : 0);
  // An animation's frames are scaled while earlier ones are encoded, and the encoded ones add up.
  if (job.isAnimated) return held + scaling + pixels * ENCODER_BYTES.animated + fileBytes;
  const transparency = header.hasAlpha && !job.isOpaque ? ENCODER_BYTES.transparency : 0;
  return held + Math.max(scaling, pixels * (ENCODER_BYTES[encoder] + transparency));
}

/** The best result that fits in memory, if any does. Quicker encoder settings come first, and then fewer pixels. */
export function planConversion(header: Header, job: Job): Plan | undefined {
  const { upright } = header;
  const full = scale(upright, Math.min(1, job.box.width / upright.width, job.box.height / upright.height));
  const [thorough, quick] = [estimateBytes(header, job, full, 'thorough'), estimateBytes(header, job, full, 'quick')];
  if (!job.isAnimated && thorough <= THOROUGH_SHARE * job.maxBytes) return { isThorough: true, bytes: thorough };
  if (quick <= job.maxBytes) return { isThorough: false, bytes: quick };
  for (let factor = STEP; full.width * full.height * factor ** 2 >= MIN_PIXELS; factor *= STEP) {
    const resize = scale(full, factor);
    const bytes = estimateBytes(header, job, resize, 'quick');
    if (bytes <= job.maxBytes) return { isThorough: false, resize, bytes };
  }
  return undefined;
}

/** About the largest size at which an image of this kind would be accepted. */
export function sizeThatFits(header: Header, job: Job): Size {
  for (let factor = STEP; ; factor *= STEP) {
    const upright = scale(header.upright, factor);
    const smaller = { ...header, ...scale(header, factor), upright };
    if (planConversion(smaller, job) || upright.width * upright.height === 1) return upright;
  }
}
