import { join } from 'node:path';
import type { Engine } from '../engine';
import { openHandle } from './handle';
import { migrate } from './migrate';
import { outageOf } from './outage';
import { sqliteSearch } from './search';
import { Writer } from './writer';

export function databaseFile(dataDir: string): string {
  return join(dataDir, 'thicket.db');
}

export async function openSqlite(dataDir: string): Promise<Engine> {
  const file = databaseFile(dataDir);
  await migrate(file);
  const { client, db } = openHandle(file);
  client.pragma('query_only = ON');
  const writer = new Writer(file);

  return {
    reader: db,
    search: sqliteSearch,
    outageOf,
    transaction: (work) => writer.transaction(work),
    // A transaction here already has the whole database to itself.
    lock: async () => {},
    async integrityFaults() {
      // The check trusts what a connection remembers of the search index, so an old connection finds false faults.
      const fresh = openHandle(file).client;
      const faults = fresh.prepare<[], string>('pragma integrity_check').pluck().all();
      const broken = fresh.pragma('foreign_key_check') as { table: string; rowid: number; parent: string }[];
      fresh.close();
      return [
        ...faults.filter((fault) => fault !== 'ok'),
        ...broken.map(({ table, rowid, parent }) => `row ${rowid} of ${table} refers to a missing row of ${parent}`),
      ];
    },
    scrub: () => writer.inTurn(async (handle) => void handle.client.pragma('wal_checkpoint(TRUNCATE)')),
    async close() {
      await writer.close();
      client.close();
    },
  };
}
