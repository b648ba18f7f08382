// The page of a post.
import { reader } from '@/db/connection';
import { findFollow } from '@/db/follows';
import type { VisitRow } from '@/db/visits';
import type { FollowMode } from '@/db/vocabulary';
import type { Actor } from '../accounts/viewer';
import { withQuery } from '../url';
import { PAGE_DEPTH } from '../limits';
import { choose, pageEnd, pageStart } from '../tree/choose';
import { pathTo } from '../tree/nest';
import type { ThreadNode } from './arrangement';
import { linkNewComments, type News } from './new-comments';
import { openThread } from './open';
import { budgetOf, viewParameters, type ThreadOptions } from './options';
import { toPostView, type PostView } from './post-view';
import { present } from './present';
import { startAfter } from './resume';
import type { CommentView } from './view';

export interface ThreadPage {
  post: PostView;
  options: ThreadOptions;
  comments: CommentView[];
  /** How many comments the filter matches in the whole thread. */
  matchCount?: number;
  previous?: { count: number; href: string };
  next?: { count: number; href: string };
  /** Whether the thread has comments that this page leaves out. */
  isPartial: boolean;
  news?: News;
  following?: FollowMode;
  visit?: VisitRow;
}

export function wantedIn(nodes: ThreadNode[]): number {
  return nodes.reduce((sum, { wanted }) => sum + wanted, 0);
}

/** `startsVisit` makes what the member saw last time stop being new. */
export async function loadThreadPage(
  actor: Actor,
  postId: number,
  options: ThreadOptions,
  startsVisit = false,
): Promise<ThreadPage | undefined> {
  const thread = await openThread(actor, postId, options, startsVisit);
  if (!thread) return undefined;
  const { shown } = thread;
  const budget = budgetOf(options);
  const roots = shown.below(undefined, options.sort);

  const sought = shown.forest.byId.get(options.at ?? 0);
  const path = sought ? pathTo(sought) : [];
  const start = path[0]
    ? pageStart(roots, roots.indexOf(path[0]), budget)
    : await startAfter(thread, undefined, options.after);
  const end = pageEnd(roots, start, budget);
  const tops = roots.slice(start, end);
  const childrenOf = (node: ThreadNode): ThreadNode[] => shown.below(node, options.sort);
  const chosen = choose(tops, { budget, maxDepth: PAGE_DEPTH, childrenOf, path });
  const comments = await present(thread, { tops, chosen, maxDepth: PAGE_DEPTH });

  const pageFrom = (index: number): string =>
    `${withQuery(`/posts/${postId}`, { ...viewParameters(options), after: roots[index - 1]?.item.id })}#comments`;
  const before = start > 0 && {
    count: wantedIn(roots.slice(0, start)),
    href: pageFrom(pageStart(roots, start - 1, budget)),
  };
  const beyond = end < roots.length && { count: wantedIn(roots.slice(end)), href: pageFrom(end) };
  return {
    post: toPostView(thread),
    options,
    comments,
    matchCount: options.filter && wantedIn(roots),
    previous: before || undefined,
    next: beyond || undefined,
    isPartial: chosen.size < shown.forest.byId.size,
    news: linkNewComments(thread, comments),
    following: actor ? await findFollow(reader(), actor.id, { postId }) : undefined,
    visit: thread.visit.update,
  };
}
