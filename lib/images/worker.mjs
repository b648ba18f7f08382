// The child process that runs sharp for worker-process.ts. It is plain JavaScript, because it is loaded without a build.
import { readSync } from 'node:fs';
import sharp from 'sharp';

/** @typedef {{ resize: import('sharp').ResizeOptions, isAnimated: boolean }} Scaling */

const WATCH_MS = 5;
const idleBytes = process.memoryUsage.rss();
/** The image that the tasks work on. */
let file = Buffer.alloc(0);

/** @param {Scaling} scaling */
function scaled({ resize, isAnimated }) {
  // sharp strips metadata by default. Warnings are ignored, because photos from phones often cause them.
  return sharp(file, { animated: isAnimated, autoOrient: !isAnimated, failOn: 'error' }).resize(resize);
}

export const tasks = {
  /**
   * Reads the next image from the standard input. In a message, it would be copied in both processes.
   * @param {number} length
   */
  async load(length) {
    file = Buffer.allocUnsafe(length);
    for (let at = 0; at < length;) at += readSync(0, file, at, length - at, null) || exit();
  },

  async header() {
    const metadata = await sharp(file, { limitInputPixels: false }).metadata();
    const { format, width, height, autoOrient, channels, depth, hasAlpha, isProgressive, chromaSubsampling } = metadata;
    return {
      ...{ format, width, height, channels, hasAlpha, isProgressive },
      upright: autoOrient,
      // The pages of an AVIF are not frames.
      frames: format === 'heif' ? 1 : (metadata.pages ?? 1),
      sampleBytes: depth === 'uchar' ? 1 : 2,
      isSubsampled: chromaSubsampling === '4:2:0',
      isTurned: (metadata.orientation ?? 1) > 2,
      // A WebP's lossless data is in a chunk of this name.
      mayBeLossless: format === 'webp' && file.includes('VP8L'),
      fileBytes: file.length,
    };
  },

  /** @param {Scaling} scaling */
  async isOpaque(scaling) {
    const alpha = await scaled(scaling).extractChannel('alpha').raw().toBuffer();
    return alpha.equals(Buffer.alloc(alpha.length, 255));
  },

  /** @param {Scaling & { webp: import('sharp').WebpOptions }} conversion */
  async toWebp(conversion) {
    const { data, info } = await scaled(conversion).webp(conversion.webp).toBuffer({ resolveWithObject: true });
    return { data, width: info.width, height: info.pageHeight ?? info.height };
  },

  toPng: () => sharp(file).png({ palette: true }).toBuffer(),
  toRgba: () => sharp(file).ensureAlpha().raw().toBuffer(),
};

/**
 * `process.exit` would wait for the conversion in progress.
 * @returns {never}
 */
function exit() {
  process.kill(process.pid, 'SIGKILL');
  process.exit(1);
}

/** @param {{ task: keyof typeof tasks, input: never, maxBytes: number }} request */
async function answer({ task, input, maxBytes }) {
  // Frees the buffers of earlier tasks.
  globalThis.gc?.();
  // A header does not show everything that a decoder will allocate. sharp works in other threads, so this one can watch.
  const watch = setInterval(() => {
    if (process.memoryUsage.rss() - idleBytes > maxBytes) process.send?.({ failure: 'memory' }, exit);
  }, WATCH_MS);
  const reply = await tasks[task](input).then(
    (value) => ({ value }),
    () => ({ failure: 'damaged' }),
  );
  clearInterval(watch);
  process.send?.(reply);
}

// The cache would hold decoded images that are never needed again, and each further thread has its own buffers.
sharp.cache(false);
sharp.concurrency(1);
process.on('message', answer).on('disconnect', exit);
// A terminal or systemd sends these to the server and its children alike, and the server first finishes its uploads.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
