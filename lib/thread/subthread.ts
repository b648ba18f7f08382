// Loads the page of one comment: its nearest ancestors above it, and its replies below.
import { postIdOfComment } from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import { findFollow } from '@/db/queries/notify/follows';
import type { VisitRow } from '@/db/queries/comments/visits';
import type { FollowMode } from '@/db/vocabulary';
import type { Actor } from '../access/viewer';
import { paths, permalink } from '../core/urls/paths';
import { MAX_PATH_DEPTH, MAX_PAGE_DEPTH } from '../core/limits';
import { choose, pageEnd, pageStart } from './tree/choose';
import { pathTo } from './tree/nest';
import type { ThreadNode } from './tree/sorted-tree';
import { revisionOf } from './changes';
import { inReadingOrder, linkNewComments, type News } from './new-comments';
import { openThread } from './open';
import { budgetOf, viewParameters, type ThreadOptions } from './options';
import { earlierReplies, type PageLinks } from './page-links';
import { stateOf, type OpenPageState } from './page-state';
import { relocationOf, type Relocation } from './position';
import { toPostView, type PostView } from './post-view';
import { present } from './present';
import { startAfter } from './resume';
import type { CommentView } from './view';

const ANCESTORS_SHOWN = 3;

export interface SubthreadPage extends PageLinks {
  post: PostView;
  options: ThreadOptions;
  /** One outermost comment, which is the target or its ancestor. */
  comments: CommentView[];
  target: CommentView;
  links: { parent?: string; root?: string; inThread: string };
  /** Ancestors further up than the page shows. */
  ancestorsLeftOut: number;
  state: OpenPageState;
  revision: string;
  news?: News;
  following?: FollowMode;
  visit?: VisitRow;
  /** Set if the comment at `options.at` is not on this page. */
  relocation?: Relocation;
}

export function findPostIdOfComment(commentId: number): Promise<number | undefined> {
  return postIdOfComment(reader(), commentId);
}

/**
 * With `depthOnPage`, the replies are meant for a page that already shows the target at that depth, so there are no
 * ancestors and fewer levels.
 */
export async function loadSubthreadPage(
  actor: Actor,
  commentId: number,
  given: ThreadOptions,
  depthOnPage?: number,
): Promise<SubthreadPage | undefined> {
  const options = { ...given, filter: given.filter && { ...given.filter, matchesOnly: false } };
  const postId = await findPostIdOfComment(commentId);
  const thread = postId === undefined ? undefined : await openThread(actor, postId, options);
  const node = thread?.shown.forest.byId.get(commentId);
  if (!thread || !node) return undefined;

  const path = pathTo(node);
  const ancestors = depthOnPage ? [] : path.slice(-1 - ANCESTORS_SHOWN, -1);
  const maxDepth = Math.max(2, MAX_PAGE_DEPTH + 1 - (depthOnPage ?? 1));
  const levelsAbove = ancestors.length + 1;
  const budget = budgetOf(options);
  budget.nodes -= levelsAbove;
  const childrenOf = (parent: ThreadNode): ThreadNode[] => thread.shown.below(parent, options.sort);
  const replies = childrenOf(node);
  const sought = thread.shown.forest.byId.get(options.at ?? 0);
  const toSought = sought ? pathTo(sought) : [];
  const below = toSought.includes(node) ? toSought.slice(path.length, path.length + MAX_PATH_DEPTH - levelsAbove) : [];
  const skipped = below[0]
    ? pageStart(replies, replies.indexOf(below[0]), budget)
    : await startAfter(thread, node, options.after);
  const branches = replies.slice(skipped, pageEnd(replies, skipped, budget));
  const chosen = choose(branches, { budget, maxDepth: maxDepth - levelsAbove, childrenOf, path: below });
  for (const above of [...ancestors, node]) chosen.add(above);

  const layout = { tops: [ancestors[0] ?? node], chosen, maxDepth };
  const comments = await present(thread, { ...layout, target: { node, ancestors: new Set(ancestors), skipped } });
  const target = inReadingOrder(comments).find(({ id }) => id === commentId);
  if (!target) return undefined;

  const news = linkNewComments(thread, comments);
  // Recording a visit would unmark the new comments in other branches before the member has seen them.
  const showsAllNews = !news || news.count === inReadingOrder(comments).filter(({ text }) => text?.isNew).length;
  const view = viewParameters(options);
  const deepestOnPostPage = (path[MAX_PATH_DEPTH - 1] ?? node).item.id;
  const isElsewhere = sought && !chosen.has(sought);
  return {
    post: await toPostView(thread),
    options,
    comments,
    target,
    links: {
      parent: node.parent && permalink(node.parent.item.id, { sort: view.sort }),
      root: node.parent && path[0] && permalink(path[0].item.id, { sort: view.sort }),
      inThread: `${paths.post(thread.post.id, { sort: view.sort, at: deepestOnPostPage })}#c${deepestOnPostPage}`,
    },
    ancestorsLeftOut: path.length - levelsAbove,
    earlier: earlierReplies(thread, node, skipped),
    revision: revisionOf(thread.post),
    state: stateOf(thread, { targetId: commentId, after: replies[skipped - 1]?.item.id }),
    news,
    following: actor ? await findFollow(reader(), actor.id, { commentId }) : undefined,
    visit: showsAllNews ? thread.visit.update : undefined,
    relocation: isElsewhere ? { path: paths.post(thread.post.id), at: sought.item.id } : await relocationOf(thread),
  };
}
