import { pageReader } from '@/db/engine/connection';
import { listPosts, type ListedPost, type PostFilter, type PostOrder } from '@/db/queries/posts/post-list';
import { namesakesAmong, personOf, type Person } from '../access/person';
import { isAdmin, type Actor, type Viewer } from '../access/viewer';
import { MAX_COUNTED } from '../core/count';
import { excerpt } from '../text/html/plain-text';
import { mapPaged, paged, type Paged } from '../core/paging';
import { tagsIn } from './tags/names';
import { mutedIdsOf } from '../access/muted-members';

export type { PostOrder };

export const POST_ORDERS = ['new', 'active', 'discussed'] as const satisfies PostOrder[];

export type PostSummary = Omit<ListedPost, 'htmlStart' | 'tagList'> & {
  excerpt: string;
  tags: string[];
  person: Person;
  /** The reader has muted its author. */
  isMuted: boolean;
};

async function summaries(filter: PostFilter, page: number, mutedIds: number[] = []): Promise<Paged<PostSummary>> {
  const posts = await paged(page, (slice) => listPosts(pageReader(slice), filter, slice));
  const namesakes = await namesakesAmong(posts.items);
  return mapPaged(posts, ({ htmlStart, tagList, ...post }) => ({
    ...post,
    excerpt: excerpt(htmlStart.replace(/<[^>]*$/, ''), 180),
    tags: tagsIn(tagList),
    person: personOf(post, namesakes),
    isMuted: mutedIds.includes(post.authorId ?? 0),
  }));
}

type Choice = { page: number } & Pick<PostFilter, 'order' | 'authorId' | 'tag' | 'pinned'>;

/** Muting is ignored when the list is filtered by author. */
export async function loadPosts(actor: Actor, { page, ...filter }: Choice): Promise<Paged<PostSummary>> {
  const published = { ...filter, status: 'published', memberId: actor?.id, maxNew: MAX_COUNTED } as const;
  return summaries(published, page, filter.authorId ? [] : await mutedIdsOf(actor));
}

/** The first page begins with the pinned posts, in every order. */
export async function loadFrontPage(actor: Actor, order: PostOrder, page: number): Promise<Paged<PostSummary>> {
  const pinned = page === 1 ? (await loadPosts(actor, { page, pinned: true })).items : [];
  const others = await loadPosts(actor, { page, order, pinned: false });
  return { ...others, items: [...pinned.sort((a, b) => (b.pinnedAt ?? 0) - (a.pinnedAt ?? 0)), ...others.items] };
}

/** A member's own drafts. Admins get everyone's. */
export function loadDrafts(viewer: Viewer, page: number): Promise<Paged<PostSummary>> {
  return summaries({ status: 'draft', authorId: isAdmin(viewer) ? undefined : viewer.id }, page);
}

/** A member's latest posts that are waiting for a moderator. No other list shows them. */
export async function loadHeldPosts(viewer: Viewer): Promise<PostSummary[]> {
  return (await summaries({ status: 'pending', authorId: viewer.id }, 1)).items;
}
