import { and, desc, eq, sql } from 'drizzle-orm';
import type { Db } from './engine';
import { IS_LISTED, type Slice } from './fragments';
import { members, posts } from './schema';
import type { PostStatus } from './vocabulary';

const ORDERS = { new: posts.createdAt, active: posts.activeAt, discussed: posts.commentCount };
export type PostOrder = keyof typeof ORDERS;

export interface ListedPost {
  id: number;
  title: string;
  authorId: number | null;
  author: string | null;
  createdAt: number;
  editedAt: number | null;
  activeAt: number;
  commentCount: number;
  /** Other people's comments that arrived after the member's last view. */
  newCount: number;
  /** The beginning only, which may end inside a tag. */
  htmlStart: string;
}

interface PostFilter {
  status: PostStatus;
  authorId?: number;
  order?: PostOrder;
  /** For whom to count new comments, and how far. */
  memberId?: number;
  mostNew?: number;
}

export async function listPosts(db: Db, filter: PostFilter, slice: Slice): Promise<ListedPost[]> {
  const { status, authorId, order = 'new', memberId = 0, mostNew = 0 } = filter;
  const { id, title, createdAt, editedAt, activeAt, commentCount } = posts;
  return db
    .select({
      ...{ id, title, createdAt, editedAt, activeAt, commentCount },
      authorId: posts.authorId,
      author: sql<string | null>`coalesce(${members.name}, ${posts.authorName})`,
      htmlStart: sql<string>`substr(${posts.html}, 1, 2000)`,
      newCount: sql<number>`(
        select count(*) from (
          select 1 from visits v join comments c on c.post_id = v.post_id and c.version > v.seen
          where v.member_id = ${memberId} and v.post_id = ${posts.id}
            and c.arrival > v.seen and c.status = 'visible' and coalesce(c.author_id, 0) <> v.member_id
          limit ${mostNew}) unread)`,
    })
    .from(posts)
    .leftJoin(members, eq(members.id, posts.authorId))
    .where(
      and(
        status === 'published' ? IS_LISTED : eq(posts.status, status),
        authorId ? eq(posts.authorId, authorId) : undefined,
      ),
    )
    .orderBy(desc(ORDERS[order]), desc(id))
    .limit(slice.limit)
    .offset(slice.offset);
}

export async function countPublishedPosts(db: Pick<Db, 'rows'>): Promise<number> {
  const [row] = await db.rows<{ total: number }>(sql`select count(*) as total from posts where ${IS_LISTED}`);
  return row?.total ?? 0;
}
