// Spills long JSON lists to disk, because an export is often one object with all its comments in a list.
import { randomUUID } from 'node:crypto';
import type { DiskMap, Scratch } from '@/db/queries/transfer/scratch';

const PART_LENGTH = 200;
/** The key of the stub that replaces a spilled part of a list. It is random, so that no file can contain it. */
const STUB = randomUUID();

export class LongLists {
  private parts?: DiskMap<unknown[]>;
  private stored = 0;
  /** For each list, the index of the first item that has not been spilled. */
  private readonly starts = new WeakMap<unknown[], number>();

  constructor(private readonly scratch: Scratch) {}

  /** Call this as a list grows. Once it has enough new items, they are replaced by one stub. */
  shorten(list: unknown[]): void {
    const start = this.starts.get(list) ?? 0;
    if (list.length - start < PART_LENGTH) return;
    try {
      (this.parts ??= this.scratch.newMap()).set(String(++this.stored), list.slice(start));
      list.splice(start, Infinity, { [STUB]: this.stored });
    } catch (error) {
      // Replies that are nested too deeply for JSON.stringify stay in memory.
      if (!(error instanceof RangeError)) throw error;
    }
    this.starts.set(list, list.length);
  }

  /** The list of items that a stub stands for. Any other value is returned as it is. */
  expand(value: unknown): unknown {
    const isStub = typeof value === 'object' && value !== null && STUB in value;
    return isStub ? this.parts?.get(String((value as Record<string, number>)[STUB])) : value;
  }

  /** Yields a list's items, including spilled ones. Yields nothing for any other value. */
  *items(list: unknown): Generator<unknown> {
    for (const item of Array.isArray(list) ? list : []) {
      const expanded = this.expand(item);
      if (expanded === item) yield item;
      else yield* expanded as unknown[];
    }
  }
}
