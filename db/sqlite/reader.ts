import type { SQL } from 'drizzle-orm';
import type { BackgroundReader } from '../engine/engine';
import type { Outage } from '../engine/outage';
import { StatementThread } from './background';
import { connectForReading, foundDiskFull } from './connect';
import { dbOn, handleOn, type Execute, type Handle } from './handle';
import { isDamage, resultCode } from './outage';

/** Long enough for the request that met the damage to end. */
const DAMAGE_REMEMBERED_MS = 5_000;

/** The read connection, and the thread for slow reads. The connection opens again when it is needed after `close`. */
export class Reader {
  private handle: Handle | undefined;
  private damageMetAt = -Infinity;
  private readonly thread = new StatementThread();

  constructor(private readonly file: string) {
    this.open();
  }

  private readonly execute: Execute = (text, use) => {
    try {
      return this.open().execute(text, use);
    } catch (error) {
      if (resultCode(error) !== 'READONLY' || !this.isOnFullDisk) this.fail(error);
      // Another process has begun a shared WAL index, and could not finish it. See connect.ts.
      this.close();
      return this.open().execute(text, use);
    }
  };

  readonly db = dbOn(this.execute);

  readonly background: BackgroundReader = {
    rows: async <Row>(query: SQL) =>
      this.thread.rows<Row>(this.open().client.name, query).catch((error: unknown) => this.fail(error)),
  };

  get isOnFullDisk(): boolean {
    return this.handle !== undefined && foundDiskFull(this.handle.client);
  }

  recentOutage(): Outage | undefined {
    if (performance.now() - this.damageMetAt < DAMAGE_REMEMBERED_MS) return 'the database is damaged';
    return this.isOnFullDisk ? 'the disk is full' : undefined;
  }

  close(): void {
    this.handle?.client.close();
    this.handle = undefined;
  }

  stopThread(): Promise<void> {
    return this.thread.close();
  }

  private open(): Handle {
    return (this.handle ??= handleOn(connectForReading(this.file), 'query_only = ON'));
  }

  private fail(error: unknown): never {
    if (isDamage(error)) this.damageMetAt = performance.now();
    throw error;
  }
}
