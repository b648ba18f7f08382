// How many requests the servers have shed, and when. It is stored so that every process can show it.
import { sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';

export interface ShedRequests {
  count: number;
  lastAt: number;
}

export async function readShedRequests(db: Db): Promise<ShedRequests> {
  const rows = await db.values<[string, number]>(
    sql`select name, value from counters where name in ('shed', 'shedAt')`,
  );
  const { shed = 0, shedAt = 0 } = Object.fromEntries(rows);
  return { count: shed, lastAt: shedAt };
}

export async function writeShedRequests(tx: Tx, { count, lastAt }: ShedRequests): Promise<void> {
  await tx.run(sql`
    insert into counters (name, value) values ('shed', ${count}), ('shedAt', ${lastAt})
    on conflict (name) do update set value = excluded.value`);
}
