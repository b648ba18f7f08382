import { pageReader } from '@/db/connection';
import { listPosts, type ListedPost, type PostOrder } from '@/db/post-list';
import { isAdmin, type Actor, type Viewer } from '../accounts/viewer';
import { MOST_COUNTED } from '../count';
import { excerpt } from '../markdown/plain-text';
import { mapPaged, paged, type Paged } from '../paging';

export type { PostOrder };
export const POST_ORDERS = ['new', 'active', 'discussed'] as const satisfies PostOrder[];

export type PostSummary = Omit<ListedPost, 'htmlStart'> & { excerpt: string };

function toSummary({ htmlStart, ...post }: ListedPost): PostSummary {
  return { ...post, excerpt: excerpt(htmlStart.replace(/<[^>]*$/, ''), 180) };
}

export async function loadPosts(
  actor: Actor,
  { page, ...filter }: { page: number; order?: PostOrder; authorId?: number },
): Promise<Paged<PostSummary>> {
  const published = { ...filter, status: 'published', memberId: actor?.id, mostNew: MOST_COUNTED } as const;
  return mapPaged(await paged(page, (slice) => listPosts(pageReader(slice), published, slice)), toSummary);
}

/** A member's own drafts. Admins get everyone's. */
export async function loadDrafts(viewer: Viewer, page: number): Promise<Paged<PostSummary>> {
  const drafts = { status: 'draft', authorId: isAdmin(viewer) ? undefined : viewer.id } as const;
  return mapPaged(await paged(page, (slice) => listPosts(pageReader(slice), drafts, slice)), toSummary);
}

/** A member's latest posts that are waiting for a moderator. No other list shows them. */
export async function loadHeldPosts(viewer: Viewer): Promise<PostSummary[]> {
  const held = { status: 'pending', authorId: viewer.id } as const;
  return (await paged(1, (slice) => listPosts(pageReader(slice), held, slice))).items.map(toSummary);
}
