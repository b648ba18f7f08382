// Gzips a very long page from its pieces, most of which are cached comment markup and so the same buffers every time.
// Runs of pieces are deflated separately and cached, so only the runs that hold a changed comment are compressed again.
import { promisify } from 'node:util';
import { constants, crc32, deflateRaw } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { cacheBytes } from '@/lib/core/config/cache-sizes';

/** About this many comments make a run. Deflate looks back only 32 kB, so longer runs would save little. */
const CUT_EVERY = 67;
const MIN_RUN_BYTES = 8 * 1024;
const MAX_RUN_BYTES = 256 * 1024;
const LEVEL = 4;

const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255]);
const LAST_BLOCK = Buffer.from([3, 0]);

interface Run {
  pieces: Buffer[];
  length: number;
  deflated: Buffer;
}

/** The key is a run's first piece. An entry keeps all its pieces in memory. */
let cache: LRUCache<Buffer, Run> | undefined;

/** A piece's own length decides whether a run may begin with it, so a change early in a page does not move every cut. */
function cutIntoRuns(pieces: Buffer[]): Buffer[][] {
  const runs: Buffer[][] = [];
  let length = Infinity;
  for (const piece of pieces) {
    if (length >= MAX_RUN_BYTES || (length >= MIN_RUN_BYTES && piece.length % CUT_EVERY === 0)) {
      runs.push([]);
      length = 0;
    }
    runs.at(-1)?.push(piece);
    length += piece.length;
  }
  return runs;
}

async function deflate(pieces: Buffer[]): Promise<Run> {
  const bytes = Buffer.concat(pieces);
  // This flush ends on a whole byte and not with a last block, so another run can follow.
  const output = await promisify(deflateRaw)(bytes, {
    level: LEVEL,
    finishFlush: constants.Z_SYNC_FLUSH,
    chunkSize: MAX_RUN_BYTES / 4,
  });
  return { pieces, length: bytes.length, deflated: Buffer.from(output) };
}

async function deflateCached(pieces: Buffer[]): Promise<Run> {
  cache ??= new LRUCache({
    maxSize: cacheBytes('gzipRuns'),
    sizeCalculation: ({ length, deflated }) => length + deflated.length,
  });
  const first = pieces[0] as Buffer;
  const known = cache.get(first);
  if (known?.pieces.length === pieces.length && known.pieces.every((piece, index) => piece === pieces[index]))
    return known;
  const run = await deflate(pieces);
  cache.set(first, run);
  return run;
}

/** The first and the last piece are the page around the comments, which is personal and so not cached. */
export async function gzipPieces(pieces: Buffer[]): Promise<Buffer> {
  const runs = await Promise.all([
    deflate(pieces.slice(0, 1)),
    ...cutIntoRuns(pieces.slice(1, -1)).map(deflateCached),
    deflate(pieces.slice(1).slice(-1)),
  ]);
  const trailer = Buffer.alloc(8);
  // `crc32` can return 0 for an empty buffer, whatever the checksum so far.
  trailer.writeUInt32LE(pieces.reduce((crc, piece) => (piece.length > 0 ? crc32(piece, crc) : crc), 0));
  trailer.writeUInt32LE(
    runs.reduce((sum, { length }) => sum + length, 0),
    4,
  );
  return Buffer.concat([GZIP_HEADER, ...runs.map(({ deflated }) => deflated), LAST_BLOCK, trailer]);
}
