import { setTimeout as sleep } from 'node:timers/promises';
import type { Tx } from '../engine/engine';
import { connect } from './connect';
import { handleOn, type Handle } from './handle';
import { resultCode } from './outage';
import type { Reader } from './reader';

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
  private handle: Handle | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly file: string,
    private readonly reader: Reader,
  ) {}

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
      // A process's connections share the WAL index. Once it is read-only, it stays so until all of them have closed.
      if (this.reader.isOnFullDisk) this.reader.close();
      try {
        return await work((this.handle ??= handleOn(connect(this.file), 'busy_timeout = 0')));
      } catch (error) {
        // A connection that found the file read-only stays read-only. A new one can write once the file is writable
        // again.
        if (resultCode(error) === 'READONLY') {
          this.disconnect();
          this.reader.close();
        }
        throw error;
      }
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  async close(): Promise<void> {
    await this.queue;
    this.disconnect();
  }

  private disconnect(): void {
    this.handle?.client.close();
    this.handle = undefined;
  }
}
