// Loads the current state of a page that is open in a browser, with the same code as a newly loaded page.
import { reader } from '@/db/engine/connection';
import { idsMutedBy } from '@/db/queries/accounts/muted-members';
import type { VisitRow } from '@/db/queries/comments/visits';
import type { Actor } from '../access/viewer';
import { whyClosed } from '../access/post-permissions';
import { pathTo, walk, wantedIn } from './tree/nest';
import type { ThreadNode } from './tree/sorted-tree';
import { revisionOf } from './changes';
import { linkNewComments, type News } from './new-comments';
import { openThread, type OpenThread } from './open';
import { OpenPage } from './open-page';
import { parseThreadOptions, type ThreadOptions } from './options';
import { earlierReplies, pageLinks, type PageLinks } from './page-links';
import { surroundingsOf, type OpenPageState, type UpdateRequest } from './page-state';
import { present, type Layout } from './present';
import { startAfter } from './resume';
import type { CommentView } from './view';

export interface UpdatedPage extends PageLinks {
  comments: CommentView[];
  /** Comments on the page that the reader can no longer see. */
  removed: number[];
  commentCount: number;
  /** The number in the "new replies" button. It leaves out comments by muted members. */
  offeredCount: number;
  /** The thread has no comments, and is open for them. */
  isEmpty: boolean;
  /** Only a reload can show all that has changed. */
  isOutdated: boolean;
  revision: string;
  news?: News;
  visit?: VisitRow;
}

export function optionsOf({ view }: OpenPageState, actor: Actor = null): ThreadOptions {
  // The page keeps its order, even if the reader has changed their default since.
  return parseThreadOptions({ sort: 'best', ...Object.fromEntries(new URLSearchParams(view)) }, actor);
}

/** Returns undefined if the page's post or target is gone, the page is too large, or `written` does not belong on it. */
export async function loadUpdatedPage(actor: Actor, request: UpdateRequest): Promise<UpdatedPage | undefined> {
  const { state, digests, written } = request;
  const options = optionsOf(state, actor);
  const alsoShown = options.filter && new Set([...digests.keys(), written ?? 0]);
  const thread = await openThread(actor, state.postId, options, { alsoShown });
  const target = thread && (await targetOf(thread, state));
  if (!thread || (state.targetId && !target)) return undefined;

  const page = new OpenPage(thread, request, target);
  if (written && !page.addWritten(written)) return undefined;
  if (request.takeOffered) page.addOffered();
  if (request.expand) page.addReplies(request.expand);
  if (!page.isWithinLimits) return undefined;

  const { post, shown, settings } = thread;
  const layout = page.layout();
  const comments = await present(thread, layout);
  const isElsewhere = (node: ThreadNode): boolean => !page.isShown(node) && !layout.offered?.has(node);
  // A page without links to other pages has no way to reach a top-level comment that is neither on it nor new.
  const lacksOne = !target && !state.after && !state.upTo && shown.forest.roots.some(isElsewhere);
  return {
    comments,
    removed: [...digests.keys()].filter((id) => !shown.forest.byId.has(id)),
    commentCount: post.commentCount,
    offeredCount: await countUnmuted(actor, [...(layout.offered ?? [])]),
    isEmpty: shown.forest.roots.length === 0 && !options.filter && !whyClosed(actor, post, settings),
    isOutdated: lacksOne || surroundingsOf(thread) !== state.surroundings,
    revision: revisionOf(post),
    news: linkNewComments(thread, comments),
    visit: request.takeOffered ? thread.visit.update : undefined,
    ...(target
      ? { earlier: earlierReplies(thread, target.node, target.skipped, isElsewhere) }
      : await linksAround(thread, state, isElsewhere)),
  };
}

async function countUnmuted(actor: Actor, branches: ThreadNode[]): Promise<number> {
  const muted = new Set<number | null>(actor && branches.length > 0 ? await idsMutedBy(reader(), actor.id) : []);
  let count = 0;
  for (const [{ item, wanted, children }] of walk(branches)) {
    if (!muted.has(item.authorId)) count += wanted - wantedIn(children);
  }
  return count;
}

async function targetOf(thread: OpenThread, { targetId, after }: OpenPageState): Promise<Layout['target']> {
  const node = thread.shown.forest.byId.get(targetId ?? 0);
  return (
    node && { node, ancestors: new Set(pathTo(node).slice(0, -1)), skipped: await startAfter(thread, node, after) }
  );
}

async function linksAround(
  thread: OpenThread,
  { after, upTo }: OpenPageState,
  isElsewhere: (node: ThreadNode) => boolean,
): Promise<PageLinks> {
  const end = upTo ? await startAfter(thread, undefined, upTo) : Infinity;
  return pageLinks(thread, await startAfter(thread, undefined, after), end, isElsewhere);
}
