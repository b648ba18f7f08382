// The record of the requests that got a 503 because the server was too busy, for the admin's dashboard.
import { engine, reader } from '@/db/engine/connection';
import type { Db } from '@/db/engine/engine';
import { readShedRequests, writeShedRequests, type ShedRequests } from '@/db/queries/site/shed';
import { requireAdmin, type Actor } from '../access/viewer';
import { DAY } from '../core/runtime/time';
import { attempt, writeConcurrently, type Result } from '../core/use-case';

export type { ShedRequests };

/** The count starts again after a day without any. */
async function recentlyShed(db: Db): Promise<ShedRequests | undefined> {
  const shed = await readShedRequests(db);
  return Math.abs(Date.now() - shed.lastAt) < DAY ? shed : undefined;
}

export function recordShedRequests(count: number): Promise<Result> {
  return writeConcurrently(async (tx) => {
    await engine().lock(tx, 'shed requests');
    await writeShedRequests(tx, { count: count + ((await recentlyShed(tx))?.count ?? 0), lastAt: Date.now() });
  });
}

export function loadShedRequests(actor: Actor): Promise<Result<ShedRequests | undefined>> {
  return attempt(async () => {
    requireAdmin(actor);
    return recentlyShed(reader());
  });
}
