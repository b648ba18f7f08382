// The members whose names the editor offers after an @.
import { sql } from 'drizzle-orm';
import type { Db } from '@/db/engine/engine';
import { likePattern } from '../sql-parts';
import { canReadComment } from '../visibility';

/** The number of a thread's latest comments that are searched for authors. */
const MAX_COMMENTS = 2_000;

/** The authors of a post's visible comments whose name key has a word that begins with `start`, latest first. */
export function commentersNamed(
  db: Pick<Db, 'rows'>,
  postId: number,
  start: string,
  limit: number,
): Promise<{ name: string }[]> {
  return db.rows(sql`
    select name from members join (
      select author_id, max(created_at) as latest from (
        select author_id, status, created_at from comments where post_id = ${postId}
        order by created_at desc limit ${MAX_COMMENTS}
      ) c where ${canReadComment({})} group by author_id
    ) commenters on commenters.author_id = members.id
    where ' ' || name_key like ${likePattern('% ', start, '%')} escape '!'
    order by latest desc, id limit ${limit}`);
}

/** The shortest names first, so that a name that has been typed in full is among them. */
export function membersNamed(db: Pick<Db, 'rows'>, start: string, limit: number): Promise<{ name: string }[]> {
  return db.rows(sql`
    select name from members where name_key like ${likePattern('', start, '%')} escape '!'
    order by length(name_key), id limit ${limit}`);
}
