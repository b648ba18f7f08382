import type { Engine } from '../engine/engine';
import { connectForReading } from './connect';
import { databaseFile } from './files';
import { handleOn } from './handle';
import { integrityFaults } from './integrity';
import { migrate } from './migrate';
import { outageOf } from './outage';
import { Reader } from './reader';
import { sqliteSearch } from './search';
import { Writer } from './writer';

const WATCH_MS = 250;

export async function openSqlite(dataDir: string): Promise<Engine> {
  const file = databaseFile(dataDir);
  await migrate(file);
  const reader = new Reader(file);
  const writer = new Writer(file, reader);

  return {
    reader: reader.db,
    background: reader.background,
    search: sqliteSearch,
    outageOf,
    recentOutage: () => reader.recentOutage(),
    transaction: (work) => writer.transaction(work),
    // A transaction here already has the whole database to itself.
    lock: async () => {},
    resumeIds: async () => {},
    async snapshot(work) {
      const own = handleOn(connectForReading(file));
      try {
        own.client.exec('begin');
        return await work(own.db);
      } finally {
        own.client.close();
      }
    },
    watch(onChange) {
      // SQLite cannot notify one process of another's writes, and polling is cheap.
      const timer = setInterval(onChange, WATCH_MS);
      return () => clearInterval(timer);
    },
    integrityFaults: async () => integrityFaults(file),
    scrub: () => writer.enqueue(async (handle) => void handle.client.pragma('wal_checkpoint(TRUNCATE)')),
    async close() {
      await reader.stopThread();
      await writer.close();
      reader.close();
    },
  };
}
