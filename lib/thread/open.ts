import { reader } from '@/db/engine/connection';
import {
  readAuthorNames,
  readComments,
  readThread,
  type CommentNode,
  type ThreadComment,
  type ThreadPost,
} from '@/db/queries/comments/thread';
import type { Actor } from '../access/viewer';
import { canReadComment, canReadPost, shownTo } from '../access/visibility';
import { readQuery, type Query } from '../search/query';
import { loadSettings, type Settings } from '../core/settings/settings';
import { SortedTree } from './tree/sorted-tree';
import { matcherFor, narrow } from './filter';
import { budgetOf, type ThreadOptions } from './options';
import { sortLargeThread } from './tree/tree-cache';
import { visiting, type Visiting } from './visit';

/** A thread as one reader sees it in one request. */
export interface OpenThread {
  actor: Actor;
  post: ThreadPost;
  settings: Settings;
  options: ThreadOptions;
  /** The filter's search query, used for matching and highlighting. */
  query: Query;
  visit: Visiting;
  /** The thread is larger than a page, so `whole` comes from the tree cache and is shared with other requests. */
  isLarge: boolean;
  /** Every comment that the reader can see. */
  whole: SortedTree;
  /** The part of `whole` that passes the filter. */
  shown: SortedTree;
  matches?: (comment: CommentNode) => boolean;
  textsOf: (ids: number[]) => Promise<ThreadComment[]>;
  /** Like `textsOf`, without the HTML, which may be long. */
  authorsOf: (ids: number[]) => Promise<Pick<ThreadComment, 'id' | 'status' | 'authorId' | 'author'>[]>;
}

interface OpenOptions {
  /** The comments that the member saw last time are no longer marked as new. */
  startsVisit?: boolean;
  /** Comments to show even if the filter does not match them. The one at `options.at` is always shown. */
  alsoShown?: Set<number>;
}

/** A thread that fits on a page is read in one statement. For a larger one, texts are read later, for the page only. */
export async function openThread(
  actor: Actor,
  postId: number,
  options: ThreadOptions,
  { startsVisit = false, alsoShown }: OpenOptions = {},
): Promise<OpenThread | undefined> {
  const { nodes, bytes } = budgetOf({ showAll: false });
  const found = await readThread(reader(), postId, { memberId: actor?.id, max: nodes, maxBytes: bytes });
  if (!found || !canReadPost(actor, found.post)) return undefined;
  const [post, comments] = [shownTo(actor, found.post), found.comments];
  const isReadable = (comment: CommentNode): boolean => canReadComment(actor, comment);
  const whole = comments ? await SortedTree.of(comments, isReadable) : await sortLargeThread(actor, post, options.sort);
  const visit = await visiting(actor, post, startsVisit);
  const textsOf = async (ids: number[]): Promise<ThreadComment[]> =>
    comments ?? readComments(reader(), postId, ids, actor?.id);
  const authorsOf: OpenThread['authorsOf'] = async (ids) => comments ?? readAuthorNames(reader(), postId, ids);
  const settings = await loadSettings();
  const query = await readQuery(options.filter?.words ?? '');
  const thread = {
    actor,
    post,
    settings,
    options,
    query,
    visit,
    isLarge: !comments,
    whole,
    shown: whole,
    textsOf,
    authorsOf,
  };
  if (!options.filter) return thread;

  const passes = await matcherFor(postId, whole, options.filter, query, visit.isNew);
  const matches = (comment: CommentNode): boolean => isReadable(comment) && passes(comment);
  const isShown = (comment: CommentNode): boolean =>
    (comment.id === options.at || alsoShown?.has(comment.id) ? isReadable : matches)(comment);
  const shown = await narrow(whole, isShown, options.filter);
  await shown.presort(options.sort);
  return { ...thread, matches, shown };
}
