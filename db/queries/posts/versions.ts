// Every change increments a version in the same transaction. That is how each process learns that its caches are stale.
import { sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import { idList, only } from '../sql-parts';
import { IS_THREAD_PUBLIC } from '../visibility';

/**
 * `site` covers what shows on any page: settings and names. `content` covers every post and comment, but no votes.
 * `outbox` covers queued mail and webhook events.
 */
export type Counter = 'site' | 'content' | 'outbox';

/** All writers share a counter's row, which stays locked until the commit, so it is incremented last. */
function increment(tx: Tx, name: Counter): void {
  const statement = sql`
    insert into counters (name, value) values (${name}, 1)
    on conflict (name) do update set value = counters.value + 1`;
  tx.beforeCommit.set(name, statement);
}

export async function touchSite(tx: Tx): Promise<void> {
  increment(tx, 'site');
}

export function touchOutbox(tx: Tx): void {
  increment(tx, 'outbox');
}

/** Records a change to a post or its comments. Returns the version that the changed comments must be given. */
export async function touchPost(
  tx: Tx,
  postId: number,
  { countChange = 0, activeAt = 0 }: { countChange?: number; activeAt?: number } = {},
): Promise<number> {
  const rows = await tx.rows<{ version: number }>(sql`
    update posts
    set version = version + 1, content_version = version + 1, comment_count = comment_count + ${countChange},
      active_at = case when active_at < ${activeAt} then ${activeAt} else active_at end
    where id = ${postId} returning version`);
  increment(tx, 'content');
  return only(rows).version;
}

/** Marks the latest change as a reordering, so that cursors and open pages expire. */
export async function markRearranged(tx: Tx, postIds: number[]): Promise<void> {
  await tx.run(sql`update posts set rearranged_version = version where id in (${idList(postIds)})`);
}

export async function touchScores(tx: Tx, postId: number): Promise<number> {
  const rows = await tx.rows<{ version: number }>(
    sql`update posts set version = version + 1 where id = ${postId} returning version`,
  );
  return only(rows).version;
}

export interface PostVersions {
  id: number;
  version: number;
  contentVersion: number;
}

/** Reads the counters and the versions of the given posts in one snapshot. */
export async function readVersions(
  db: Db,
  postIds: number[] = [],
): Promise<Record<Counter, number> & { posts: PostVersions[] }> {
  const rows = await db.values<[name: string, id: number, version: number, contentVersion: number]>(sql`
    select name, 0, value, 0 from counters
    union all
    select 'post', id, version, content_version from posts where id in (${idList(postIds)})`);
  const counter = (wanted: Counter): number => rows.find(([name]) => name === wanted)?.[2] ?? 0;
  const posts = rows.flatMap(([name, id, version, contentVersion]) =>
    name === 'post' ? { id, version, contentVersion } : [],
  );
  return { site: counter('site'), content: counter('content'), outbox: counter('outbox'), posts };
}

/** The site's version, and the content version of each of the posts that is published. */
export async function readPublishedVersions(
  db: Db,
  postIds: number[],
): Promise<{ site: number; posts: Map<number, number> }> {
  const rows = await db.values<[id: number, version: number]>(sql`
    select 0, value from counters where name = 'site'
    union all
    select id, content_version from posts where id in (${idList(postIds)}) and ${IS_THREAD_PUBLIC}`);
  const posts = new Map(rows);
  const site = posts.get(0) ?? 0;
  posts.delete(0);
  return { site, posts };
}
