import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { SEEDED } from '@/test/trees';
import { gzipPieces } from './gzip-pieces';

const pieceOf = (length: number) => Buffer.alloc(length, `piece of ${length} 🙂 `);
const LENGTHS = fc.oneof(
  fc.nat(3_000),
  fc.nat(200).map((n) => 67 * n),
  fc.nat(200_000),
);

test('zlib reads back any pieces, checksum and all, also after some have been replaced, added or removed', async () => {
  const edits = fc.array(fc.tuple(fc.nat(60), fc.nat(2), fc.array(LENGTHS, { maxLength: 2 })), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.array(LENGTHS, { maxLength: 60, size: 'max' }), edits, async (lengths, changes) => {
      const pieces = lengths.map(pieceOf);
      for (const [index, removed, added] of [[0, 0, []], ...changes]) {
        pieces.splice(index, removed, ...added.map(pieceOf));
        expect(gunzipSync(await gzipPieces(pieces)).equals(Buffer.concat(pieces))).toBe(true);
      }
    }),
    { ...SEEDED, numRuns: 25 },
  );
});

test('after a piece is added near the start, little of a long page is compressed again', async () => {
  const pieces = Array.from({ length: 2_000 }, (_, index) => pieceOf(500 + ((index * 7_919) % 1_001)));
  await gzipPieces(pieces);
  const joined = vi.spyOn(Buffer, 'concat');
  await gzipPieces(pieces.toSpliced(20, 0, pieceOf(30_001)));
  const compressed = joined.mock.calls.flatMap(([list]) => list).filter((piece) => pieces.includes(piece));
  joined.mockRestore();
  expect(compressed.length).toBeGreaterThan(20);
  expect(compressed.length).toBeLessThan(400);
});
