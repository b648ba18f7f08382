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
import { sortLargeThread } from './tree/skeleton';
import { visiting, type Visiting } from './visit';

/** A thread as one person sees it in one request. */
export interface OpenThread {
  actor: Actor;
  post: ThreadPost;
  settings: Settings;
  options: ThreadOptions;
  /** The filter's words, for finding and for marking them. */
  query: Query;
  visit: Visiting;
  /** Its tree is a skeleton's, which outlasts the request. */
  isLarge: boolean;
  /** All that the person can read. */
  whole: SortedTree;
  /** What the filter leaves of it. */
  shown: SortedTree;
  matches?: (comment: CommentNode) => boolean;
  textsOf: (ids: number[]) => Promise<ThreadComment[]>;
  /** The same without the texts, which may be long. */
  authorsOf: (ids: number[]) => Promise<Pick<ThreadComment, 'id' | 'status' | 'authorId' | 'author'>[]>;
}

interface Opening {
  /** Makes what the member saw last time stop being new. */
  startsVisit?: boolean;
  /** Comments that stay although the filter does not match them, as the one at `options.at` does. */
  alsoShown?: Set<number>;
}

/** A thread that fits on a page comes whole in one statement. A larger one gives its skeleton now and texts later. */
export async function openThread(
  actor: Actor,
  postId: number,
  options: ThreadOptions,
  { startsVisit = false, alsoShown }: Opening = {},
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

  const passes = await matcherFor(postId, options.filter, query, visit.isNew);
  const matches = (comment: CommentNode): boolean => isReadable(comment) && passes(comment);
  const isShown = (comment: CommentNode): boolean =>
    (comment.id === options.at || alsoShown?.has(comment.id) ? isReadable : matches)(comment);
  const shown = await narrow(whole, isShown, options.filter);
  await shown.presort(options.sort);
  return { ...thread, matches, shown };
}
