// Queries for the posts that hold the comments of articles on other sites.
import { sql } from 'drizzle-orm';
import type { Db, Tx } from '@/db/engine/engine';
import type { PostRow } from './posts';
import { contains } from '../sql-parts';
import { IS_LISTED } from '../visibility';
import { touchPost } from './versions';

/** The URL keys that contain a fragment or a percent-encoded ASCII character, which `pageKey` may normalise. */
export function unnormalisedUrlKeys(db: Db): Promise<[postId: number, key: string][]> {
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

interface ActiveArticle {
  id: number;
  url: string;
  urlKey: string;
  /** An upper bound on the time of its newest visible comment. */
  activeAt: number;
}

/** The listed articles with comments whose key has this host or is only a path, most recently active first. */
export function activeArticles(db: Pick<Db, 'rows'>, host: string, limit: number): Promise<ActiveArticle[]> {
  const length = sql.raw(String(host.length + 1));
  return db.rows(sql`
    select id, url, url_key as "urlKey", active_at as "activeAt" from posts
    where ${IS_LISTED} and comment_count > 0 and url is not null
      and (substr(url_key, 1, 1) = '/'
        or substr(url_key, 1, ${length}) in ${['', '/', '?', '#'].map((next) => host + next)})
    order by active_at desc limit ${limit}`);
}

type StoredArticle = Pick<PostRow, 'id' | 'title' | 'url'> & { urlKey: string };

/** The next batch of posts that belong to an article, in any status. */
export function articlesAfter(db: Db, afterId: number, limit: number): Promise<StoredArticle[]> {
  return db.rows(sql`
    select id, title, url, url_key as "urlKey" from posts
    where id > ${afterId} and url_key is not null order by id limit ${limit}`);
}
