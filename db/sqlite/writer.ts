import { setTimeout as sleep } from 'node:timers/promises';
import type { Tx } from '../engine';
import { openHandle, type Handle } from './handle';
import { outageOf, resultCode } from './outage';

const LONGEST_WAIT_MS = 60_000;
const RETRY_MS = 2;

/** Repeats `step` while another process holds the lock. SQLite's own waiting would stop this one from serving. */
export async function whenFree(step: () => unknown): Promise<void> {
  const deadline = Date.now() + LONGEST_WAIT_MS;
  for (;;) {
    try {
      step();
      return;
    } catch (error) {
      if (resultCode(error) !== 'BUSY' || Date.now() > deadline) throw error;
      await sleep(RETRY_MS);
    }
  }
}

/** The one write connection. better-sqlite3's transactions cannot span an `await`, so writers queue here. */
export class Writer {
  private handle: Handle | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly file: string) {}

  transaction<Value>(work: (tx: Tx) => Promise<Value>): Promise<Value> {
    return this.inTurn(async ({ client, db }) => {
      await whenFree(() => client.exec('begin immediate'));
      try {
        const value = await work({ ...db, inTransaction: true });
        client.exec('commit');
        return value;
      } finally {
        if (client.inTransaction) client.exec('rollback');
      }
    });
  }

  inTurn<Value>(work: (handle: Handle) => Promise<Value>): Promise<Value> {
    const turn = this.queue.then(async () => {
      try {
        return await work(this.open());
      } catch (error) {
        // A connection that found the file read-only stays so. A new one notices when that is over.
        if (outageOf(error)) this.disconnect();
        throw error;
      }
    });
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  async close(): Promise<void> {
    await this.queue;
    this.disconnect();
  }

  private open(): Handle {
    if (!this.handle) {
      this.handle = openHandle(this.file);
      this.handle.client.pragma('busy_timeout = 0');
    }
    return this.handle;
  }

  private disconnect(): void {
    this.handle?.client.close();
    this.handle = undefined;
  }
}
