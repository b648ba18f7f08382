// The posts of articles on other sites, by the keys of their URLs.
import { sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import type { PostRow } from './posts';
import { contains } from '../sql-parts';
import { IS_LISTED } from '../visibility';
import { touchPost } from './versions';

/** The keys that have a route or an escaped ASCII character. */
export function keysWithSpellings(db: Db): Promise<[postId: number, key: string][]> {
  const signs = ['#', '%2', '%3', '%4', '%5', '%6', '%7'].map((sign) => contains(sql`url_key`, sign));
  return db.values(sql`select id, url_key from posts where url_key is not null and (${sql.join(signs, sql` or `)})
    order by comment_count desc, id`);
}

/** Does nothing if another post has that key. */
export async function claimUrlKey(tx: Tx, postId: number, key: string): Promise<void> {
  const changed = await tx.run(sql`
    update posts set url_key = ${key}
    where id = ${postId} and not exists (select 1 from posts other where other.url_key = ${key})`);
  if (changed > 0) await touchPost(tx, postId);
}

export interface ActiveArticle {
  id: number;
  url: string;
  urlKey: string;
  /** No visible comment on it is newer. */
  activeAt: number;
}

/** The listed articles that have comments and are of one host or known by their path alone, the most lately active first. */
export function activeArticles(db: Pick<Db, 'rows'>, host: string, limit: number): Promise<ActiveArticle[]> {
  const length = sql.raw(String(host.length + 1));
  return db.rows(sql`
    select id, url, url_key as "urlKey", active_at as "activeAt" from posts
    where ${IS_LISTED} and comment_count > 0 and url is not null
      and (substr(url_key, 1, 1) = '/'
        or substr(url_key, 1, ${length}) in ${['', '/', '?', '#'].map((next) => host + next)})
    order by active_at desc limit ${limit}`);
}

export type StoredArticle = Pick<PostRow, 'id' | 'title' | 'url'> & { urlKey: string };

/** The next posts, in any status, that belong to a page. */
export function articlesAfter(db: Db, afterId: number, limit: number): Promise<StoredArticle[]> {
  return db.rows(sql`
    select id, title, url, url_key as "urlKey" from posts
    where id > ${afterId} and url_key is not null order by id limit ${limit}`);
}
