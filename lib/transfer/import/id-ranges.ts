import type { IdRange } from '@/db/vocabulary';

/** Returns the ranges extended by `ids`, which may be unsorted. */
export function withIds(ranges: IdRange[], ids: number[]): IdRange[] {
  const longer = ranges.map((range): IdRange => [...range]);
  for (const id of ids.toSorted((a, b) => a - b)) {
    const last = longer.at(-1);
    if (last?.[1] === id - 1) last[1] = id;
    else longer.push([id, id]);
  }
  return longer;
}

export function sizeOf(ranges: IdRange[]): number {
  return ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);
}

export function holdsId(ranges: IdRange[], id: number): boolean {
  return ranges.some(([first, last]) => first <= id && id <= last);
}

/** The same ids, in ranges of at most `maxLength`. */
export function* inPieces(ranges: IdRange[], maxLength: number): Generator<IdRange> {
  for (const [first, last] of ranges) {
    for (let start = first; start <= last; start += maxLength) yield [start, Math.min(start + maxLength - 1, last)];
  }
}
