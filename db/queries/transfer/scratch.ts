// Temporary lookup tables on disk, so that an import uses the same memory for a file of any size.
import Database from 'better-sqlite3';

export { outageOf as scratchOutageOf } from '@/db/sqlite/outage';

/** SQLite keeps an unnamed database in a temporary file, which is deleted even if the process is killed. */
export function openTemporary(cacheKilobytes: number): Database.Database {
  const client = new Database('');
  client.exec(`pragma journal_mode = off; pragma temp_store = file; pragma cache_size = -${cacheKilobytes}; begin`);
  return client;
}

/** Values are stored as JSON. */
export interface DiskMap<Value> {
  get(key: string): Value | undefined;
  set(key: string, value: Value): void;
  /** The values, in the order in which their keys were first set. */
  values(): Generator<Value>;
}

export class Scratch {
  private client?: Database.Database;
  private maps = 0;

  newMap<Value>(): DiskMap<Value> {
    const client = (this.client ??= openTemporary(8_000));
    const table = `map${++this.maps}`;
    client.exec(`create table ${table} (number integer primary key, key text unique, value text)`);
    const byKey = client.prepare<[string], string>(`select value from ${table} where key = ?`).pluck();
    const byNumber = client.prepare<[number], string>(`select value from ${table} where number = ?`).pluck();
    const upsert = client.prepare(
      `insert into ${table} values (null, ?, ?) on conflict do update set value = excluded.value`,
    );
    return {
      get(key) {
        const json = byKey.get(key);
        return json && JSON.parse(json);
      },
      set: (key, value) => void upsert.run(key, JSON.stringify(value)),
      *values() {
        for (let number = 1, json = byNumber.get(1); json; json = byNumber.get(++number)) yield JSON.parse(json);
      },
    };
  }

  close(): void {
    this.client?.close();
  }
}
