import { setTimeout as sleep } from 'node:timers/promises';
import type { Tx } from '../engine/engine';
import { LazyConnection, type Handle } from './handle';
import { resultCode } from './outage';

const MAX_WAIT_MS = 60_000;
const RETRY_MS = 2;

/** Retries `step` while another process holds the lock. SQLite's own busy timeout would block the event loop. */
export async function retryWhileBusy(step: () => unknown): Promise<void> {
  const deadline = Date.now() + MAX_WAIT_MS;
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
  private readonly connection: LazyConnection;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    file: string,
    private readonly onReadOnly: () => void,
  ) {
    this.connection = new LazyConnection(file, 'busy_timeout = 0');
  }

  transaction<Value>(work: (tx: Tx) => Promise<Value>): Promise<Value> {
    return this.enqueue(async ({ client, db }) => {
      await retryWhileBusy(() => client.exec('begin immediate'));
      try {
        const value = await work({ ...db, beforeCommit: new Map() });
        client.exec('commit');
        return value;
      } finally {
        if (client.inTransaction) client.exec('rollback');
      }
    });
  }

  enqueue<Value>(work: (handle: Handle) => Promise<Value>): Promise<Value> {
    const result = this.queue.then(async () => {
      try {
        return await work(this.connection.open());
      } catch (error) {
        // A connection that found the file read-only stays read-only. A new one can write once the file is writable
        // again.
        if (resultCode(error) === 'READONLY') {
          this.connection.close();
          this.onReadOnly();
        }
        throw error;
      }
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  async close(): Promise<void> {
    await this.queue;
    this.connection.close();
  }
}
