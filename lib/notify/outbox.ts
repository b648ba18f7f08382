// The delivery loop for mail and webhooks. Each is queued in the transaction that causes it, and sent from here, so no
// request waits for another server. Delivery is at least once: if a process dies just after sending an item, the item is
// sent again when its lease ends.
import { yieldToEventLoop } from '@/db/engine/batches';
import { transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { touchOutbox } from '@/db/queries/posts/versions';
import { HOUR, MAX_CLOCK_SKEW } from '../core/runtime/time';

/** The longest wait for a retry. No lease is longer. */
const MAX_RETRY_MS = HOUR;

interface Queued {
  id: number;
  dueAt: number;
  failures: number;
}

export interface Outcome<Item> {
  /** What to store about a failure that will be retried. Without it, the item is removed from the outbox. */
  retry?: Partial<Item>;
  /** Ends the round, because the items behind this one would fail too. */
  isBlocking?: boolean;
  /** Stores a pause of the whole outbox, until `retryAt` or later. The item is not postponed, so it keeps its place. */
  pause?: (tx: Tx, retryAt: number) => Promise<void>;
}

interface Outbox<Item> {
  /** A process reserves an item for this long while it sends it. */
  leaseMs: number;
  /** The wait doubles with each further failure, up to an hour. */
  firstRetryMs: number;
  /** Reads the item with the earliest due time after `dueAfter`. */
  first(dueAfter: number): Promise<Item | undefined>;
  /** Resolves to the end of the pause, if the outbox is paused now. */
  pausedUntil?(): Promise<number | null>;
  /** Resolves to false if the item's due time has changed since it was read. */
  update(tx: Tx, item: Item, changes: Partial<Item>): Promise<boolean>;
  remove(tx: Tx, id: number): Promise<void>;
  send(item: Item): Promise<Outcome<Item>>;
}

/** Runs one round, which sends the items that are due. Resolves to the next due time, or Infinity if nothing waits. */
export async function deliverDue<Item extends Queued>(outbox: Outbox<Item>, signal?: AbortSignal): Promise<number> {
  const { leaseMs, firstRetryMs } = outbox;
  while (!signal?.aborted) {
    const first = await outbox.first(0);
    if (!first) return Infinity;
    const pausedUntil = await outbox.pausedUntil?.();
    if (pausedUntil) return pausedUntil;
    // An item that is due later than any retry can be was stored while the clock was ahead, and is due now.
    const misdated = await outbox.first(Date.now() + MAX_RETRY_MS + MAX_CLOCK_SKEW);
    if (!misdated && first.dueAt > Date.now()) return first.dueAt;
    const next = misdated ?? first;
    const lease = { dueAt: Date.now() + leaseMs };
    if (!(await transaction((tx) => outbox.update(tx, next, lease as Partial<Item>), 'concurrent'))) continue;
    const item = { ...next, ...lease };
    const { retry, isBlocking, pause } = await outbox.send(item);
    await transaction(async (tx) => {
      if (!retry) return outbox.remove(tx, item.id);
      const retryAt = Date.now() + Math.min(firstRetryMs * 2 ** item.failures, MAX_RETRY_MS);
      await pause?.(tx, retryAt);
      const dueAt = pause ? next.dueAt : retryAt;
      await outbox.update(tx, item, { ...retry, dueAt, failures: item.failures + 1 });
      // Other instances must learn of the retry, in case this one stops.
      touchOutbox(tx);
    }, 'concurrent');
    if (isBlocking) break;
    // Dropping thousands of items about a deleted comment would otherwise block the event loop.
    await yieldToEventLoop();
  }
  return Date.now();
}
