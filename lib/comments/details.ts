// One comment, for the pages that act on it.
import { countDescendants, lineageOf, type Descendants } from '@/db/queries/comments/ancestry';
import { listComments, type ListedComment } from '@/db/queries/comments/comment-list';
import { countRevisions, findComment, listRevisions } from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import { findPostHead } from '@/db/queries/posts/posts';
import { isAuthor, isModerator, type Actor } from '../access/viewer';
import { t } from '../core/language/translate';
import { htmlToMarkdownInTurns } from '../text/html/to-markdown';
import { paged, type Paged } from '../core/paging';
import { whyClosed } from '../access/post-permissions';
import { loadSettings } from '../core/settings/settings';
import { landingPath } from './location';
import { canDeleteComment, canJudgeComment, whyBranchClosed, whyNotEditable } from '../access/comment-permissions';
import { audienceOf, canReadComment } from '../access/visibility';

/** A comment shown outside its thread. Only moderators' pages get cards for hidden comments. */
export type CommentCard = Omit<ListedComment, 'holdReason'>;

export function toCard(listed: ListedComment): CommentCard {
  const card: CommentCard & { holdReason?: unknown } = { ...listed };
  // Saying why a comment is held would teach its author how to get past the check.
  delete card.holdReason;
  return card;
}

export async function findListed(actor: Actor, id: number): Promise<ListedComment | undefined> {
  const [listed] = await listComments(reader(), { audience: audienceOf(actor), ids: [id] }, { limit: 1, offset: 0 });
  return listed;
}

export interface CommentDetails {
  card: CommentCard;
  /** The URL path that shows it in its thread. */
  threadPath: string;
  canFlag: boolean;
  whyNoReply?: string;
  whyNoEdit?: string;
  /** Only for its author. */
  source?: { body: string; revision: number };
}

export async function loadCommentDetails(actor: Actor, id: number): Promise<CommentDetails | undefined> {
  const [listed, comment] = [await findListed(actor, id), await findComment(reader(), id)];
  const post = comment && (await findPostHead(reader(), comment.postId));
  if (!listed || !comment || !post || !canReadComment(actor, listed)) return undefined;
  const settings = await loadSettings();
  const lineage = await lineageOf(reader(), id);
  const closed = whyClosed(actor, post, settings) ?? whyBranchClosed(actor, lineage);
  const isOwn = isAuthor(actor, comment);
  // A member may have been given an imported comment, and edits it in Markdown like any other.
  const body = isOwn && comment.format === 'html' ? await htmlToMarkdownInTurns(comment.html) : comment.body;
  return {
    card: toCard(listed),
    threadPath: landingPath({ id, postId: post.id, depth: lineage.length }),
    canFlag: canJudgeComment(actor, comment),
    whyNoReply: comment.status === 'pending' ? t('This comment takes replies once it is approved.') : closed,
    whyNoEdit: whyNotEditable(actor, comment, settings) ?? closed,
    source: isOwn ? { body, revision: comment.revision } : undefined,
  };
}

export interface DeletionChoices {
  /** Missing for a placeholder, whose subtree a moderator can still delete. */
  card?: CommentCard;
  /** The replies that would go with the subtree. */
  replies: number;
  canDeleteSubtree: boolean;
  isModerator: boolean;
  isOwn: boolean;
}

/** Returns undefined if there is nothing to delete, and `forbidden` if this person may not delete it. */
export async function loadDeletionChoices(
  actor: Actor,
  id: number,
): Promise<DeletionChoices | 'forbidden' | undefined> {
  const listed = await findListed(actor, id);
  if (!listed) return undefined;
  const card = canReadComment(actor, listed) ? toCard(listed) : undefined;
  if (!actor || !canDeleteComment(actor, listed)) return card && 'forbidden';
  const below: Descendants = await countDescendants(reader(), id, actor.id);
  const moderates = isModerator(actor);
  const replies = below.visible + (moderates ? below.pending : 0);
  if (!card && !(moderates && replies > 0)) return undefined;
  const canDeleteSubtree = moderates || below.visibleByOthers === 0;
  return { card, replies, canDeleteSubtree, isModerator: moderates, isOwn: isAuthor(actor, listed) };
}

/** Fewer than in other lists, because each revision is shown in full. */
const REVISIONS_PER_PAGE = 10;

export interface History extends Paged<{ number: number; writtenAt: number; html: string }> {
  card: CommentCard;
}

/** A comment with its earlier texts, which come newest first and are numbered from the oldest. */
export async function loadHistory(actor: Actor, id: number, page: number): Promise<History | undefined> {
  const listed = await findListed(actor, id);
  if (!listed || !canReadComment(actor, listed)) return undefined;
  const total = await countRevisions(reader(), id);
  const earlier = await paged(
    page,
    async (slice) =>
      (await listRevisions(reader(), id, slice)).map(({ writtenAt, html }, index) => ({
        number: total - slice.offset - index,
        writtenAt,
        html,
      })),
    REVISIONS_PER_PAGE,
  );
  return { card: toCard(listed), ...earlier };
}
