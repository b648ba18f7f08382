import type { Db, Engine } from '../engine/engine';
import { SqliteBackgroundReader } from './background';
import { databaseFile } from './files';
import { openHandle, LazyConnection } from './handle';
import { migrate } from './migrate';
import { outageOf } from './outage';
import { sqliteSearch } from './search';
import { Writer } from './writer';

const WATCH_MS = 250;

export async function openSqlite(dataDir: string): Promise<Engine> {
  const file = databaseFile(dataDir);
  await migrate(file);
  const reading = new LazyConnection(file, 'query_only = ON');
  reading.open();
  // A process's connections share the WAL index. Once it is read-only, it stays so until all of them have closed.
  const writer = new Writer(file, () => reading.close());
  const reader = new Proxy({} as Db, { get: (_db, method: keyof Db) => reading.open().db[method] });
  const background = new SqliteBackgroundReader(file);

  return {
    reader,
    background,
    search: sqliteSearch,
    outageOf,
    transaction: (work) => writer.transaction(work),
    // A transaction here already has the whole database to itself.
    lock: async () => {},
    resumeIds: async () => {},
    async snapshot(work) {
      const own = openHandle(file);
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
    async integrityFaults() {
      // The check uses a connection's cached state of the search index, so an old connection would report false faults.
      const fresh = openHandle(file).client;
      const faults = fresh.prepare<[], string>('pragma integrity_check').pluck().all();
      const broken = fresh.pragma('foreign_key_check') as { table: string; rowid: number; parent: string }[];
      fresh.close();
      return [
        ...faults.filter((fault) => fault !== 'ok'),
        ...broken.map(({ table, rowid, parent }) => `row ${rowid} of ${table} refers to a missing row of ${parent}`),
      ];
    },
    scrub: () => writer.enqueue(async (handle) => void handle.client.pragma('wal_checkpoint(TRUNCATE)')),
    async close() {
      await background.close();
      await writer.close();
      reading.close();
    },
  };
}
