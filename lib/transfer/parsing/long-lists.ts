// An export is often one JSON object with all its comments in a list. This keeps such a list on the disk.
import { randomUUID } from 'node:crypto';
import type { DiskMap, Scratch } from '@/db/queries/transfer/scratch';

const PART_LENGTH = 200;
/** The key of a stub, which stands in a list for a part that is on the disk. No file can know it. */
const STUB = randomUUID();

export class LongLists {
  private parts?: DiskMap<unknown[]>;
  private stored = 0;
  /** Where, in each list that has been shortened, the items begin that came since. */
  private readonly starts = new WeakMap<unknown[], number>();

  constructor(private readonly scratch: Scratch) {}

  /** For a list that is being built. Once it has enough new items, they are replaced by one stub. */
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

  /** The items of a list. Anything else has none. */
  *items(list: unknown): Generator<unknown> {
    for (const item of Array.isArray(list) ? list : []) {
      const expanded = this.expand(item);
      if (expanded === item) yield item;
      else yield* expanded as unknown[];
    }
  }
}
