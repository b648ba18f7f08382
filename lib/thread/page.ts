// Loads a post's page.
import { reader } from '@/db/engine/connection';
import { findFollow } from '@/db/queries/notify/follows';
import type { VisitRow } from '@/db/queries/comments/visits';
import type { FollowMode } from '@/db/vocabulary';
import type { Actor } from '../access/viewer';
import { canReadComment } from '../access/visibility';
import { MAX_PATH_DEPTH, MAX_PAGE_DEPTH } from '../core/limits';
import { choose, pageEnd, pageStart } from './tree/choose';
import { pathTo, wantedIn } from './tree/nest';
import type { ThreadNode } from './tree/sorted-tree';
import { revisionOf } from './changes';
import { linkNewComments, type News } from './new-comments';
import { openThread } from './open';
import { budgetOf, type ThreadOptions } from './options';
import { pageLinks, type PageLinks } from './page-links';
import { stateOf, type OpenPageState } from './page-state';
import { onOwnPage, relocationOf, type Relocation } from './position';
import { toPostView, type PostView } from './post-view';
import { present } from './present';
import { startAfter } from './resume';
import type { CommentView } from './view';

export interface ThreadPage extends PageLinks {
  post: PostView;
  options: ThreadOptions;
  comments: CommentView[];
  /** How many comments the filter matches in the whole thread. */
  matchCount?: number;
  state: OpenPageState;
  revision: string;
  /** Whether the thread has comments that this page leaves out. */
  isPartial: boolean;
  news?: News;
  following?: FollowMode;
  visit?: VisitRow;
  /** Set if the comment at `options.at` is not on this page, and another URL leads closer to it. */
  relocation?: Relocation;
}

/** With `startsVisit`, the comments that the member saw last time are no longer marked as new. */
export async function loadThreadPage(
  actor: Actor,
  postId: number,
  options: ThreadOptions,
  startsVisit = false,
): Promise<ThreadPage | undefined> {
  const thread = await openThread(actor, postId, options, { startsVisit });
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
  const chosen = choose(tops, { budget, maxDepth: MAX_PAGE_DEPTH, childrenOf, path: path.slice(0, MAX_PATH_DEPTH) });
  const comments = await present(thread, { tops, chosen, maxDepth: MAX_PAGE_DEPTH });
  const isUnmatched = sought && canReadComment(actor, sought.item) && thread.matches?.(sought.item) === false;

  return {
    post: await toPostView(thread),
    options,
    comments,
    matchCount: options.filter && wantedIn(roots) - (isUnmatched ? 1 : 0),
    ...pageLinks(thread, start, end),
    revision: revisionOf(thread.post),
    state: stateOf(thread, { after: roots[start - 1]?.item.id, upTo: roots[end] && tops.at(-1)?.item.id }),
    isPartial: chosen.size < shown.forest.byId.size,
    news: linkNewComments(thread, comments),
    following: actor ? await findFollow(reader(), actor.id, { postId }) : undefined,
    visit: thread.visit.update,
    relocation: sought && !chosen.has(sought) ? onOwnPage(sought.item.id) : await relocationOf(thread),
  };
}
