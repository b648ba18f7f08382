import { lineageOf, type Ancestor } from '@/db/queries/comments/ancestry';
import { findSameText, insertComment, type CommentRow } from '@/db/queries/comments/comments';
import type { Tx } from '@/db/engine/engine';
import type { PostHead } from '@/db/queries/posts/posts';
import { isModerator, type Actor, type Viewer } from '../access/viewer';
import { writeAs, type Visitor, type Writing } from './write-as';
import { createOnce, type Idempotency } from '../core/idempotency';
import { recordImageUses } from '../images/uses';
import { t } from '../core/language/translate';
import { MAX_STORED_DEPTH } from '../core/limits';
import { holdReason } from '../spam/hold';
import { holdReasons } from '../spam/hold-reasons';
import { holdPost } from '../posts/hide-post';
import { postToChange } from '../posts/find';
import { whyClosed } from '../access/post-permissions';
import { textStatusOf } from '../access/visibility';
import { consume } from '../core/rate-limits/consume';
import { loadSettings, type Settings } from '../core/settings/settings';
import { DAY, HOUR } from '../core/runtime/time';
import { attempt, refuse, type Result } from '../core/use-case';
import { commentToChange } from './find';
import { whyBranchClosed } from '../access/comment-permissions';
import type { CommentLocation } from './location';
import { rateLimits } from '../core/rate-limits/table';
import { raise } from '../notify/events';

export interface CommentInput {
  /** A reply may leave this out. If it gives one, its parent must be in that post. */
  postId?: number;
  parentId?: number;
  body: string;
  /** A hidden field that only bots fill in. */
  honeypot?: string;
  /**
   * Set if this comment has just created an article's post. The title goes through the same spam checks as the comment.
   */
  title?: string;
  /** Lets someone who is signed out comment as a guest. */
  visitor?: Visitor;
}

export interface Written extends CommentLocation {
  isPending: boolean;
  /** The same comment had been sent before, so nothing was stored. */
  isResent?: true;
  /** The session token of the guest that this comment has created. */
  guestSession?: string;
}

export function postComment(actor: Actor, input: CommentInput, idempotency?: Idempotency): Promise<Result<Written>> {
  return attempt(() =>
    writeAs(actor, input, 'comment', async (tx, writing) => {
      let written: Written | undefined;
      const create = async (): Promise<number> => (written = await addComment(tx, writing, input, !idempotency)).id;
      const id = await createOnce(tx, writing.author.id, idempotency, create);
      return written ?? writtenBefore(tx, writing.author, id);
    }),
  );
}

async function writtenBefore(tx: Tx, actor: Viewer, id: number): Promise<Written> {
  const { postId, status } = (await commentToChange(tx, actor, id)).comment;
  return { id, postId, depth: (await lineageOf(tx, id)).length, isPending: status === 'pending' };
}

/** With `mergesRepeats`, sending the same text to the same parent again succeeds without creating a second comment. */
export async function addComment(
  tx: Tx,
  writing: Writing,
  input: CommentInput,
  mergesRepeats = true,
): Promise<Written> {
  const { author, content, suspicion, neighbourIds } = writing;
  const destination = await findDestination(tx, author, input);
  const { post, parent, ancestors } = destination;

  const sameText = await findSameText(tx, [author.id, ...neighbourIds], content.body, Date.now() - DAY);
  const resent = mergesRepeats && sameText.find((earlier) => isResendOf(earlier, writing, destination));
  if (resent) return { ...writtenAt(destination, resent), isResent: true };

  const settings = await loadSettings(tx);
  requireOpen(author, destination, settings);
  await consume(tx, rateLimits.comment(author.id));

  const { honeypot, title } = input;
  const isRepeated = sameText.length > 0;
  const held = await holdReason(tx, author, settings, {
    kind: 'comment',
    ...content,
    honeypot,
    title,
    suspicion,
    isRepeated,
  });
  const comment = await store(tx, writing, { postId: post.id, parentId: parent?.id ?? null }, held);

  const heldTitle = hasUnreviewedTitle(post) && (held !== undefined || (title === undefined && !isModerator(author)));
  if (heldTitle) await holdPost(tx, post, holdReasons.unreviewedTitle());

  await raise(tx, { type: 'comment.written', comment, ancestors, post, heldTitle });
  return writtenAt(destination, comment);
}

/** Where a new comment goes. */
interface Destination {
  post: PostHead;
  parent?: CommentRow;
  /** The parent first. */
  ancestors: Ancestor[];
}

async function findDestination(tx: Tx, actor: Viewer, { postId, parentId }: CommentInput): Promise<Destination> {
  if (parentId === undefined) return { post: await postToChange(tx, actor, postId ?? 0), ancestors: [] };
  const { comment: parent, post } = await commentToChange(tx, actor, parentId);
  if (postId !== undefined && postId !== post.id) {
    refuse('conflict', t('The comment that you are answering belongs to another post. It may have been moved.'));
  }
  return { post, parent, ancestors: await lineageOf(tx, parent.id) };
}

function isResendOf(
  earlier: Pick<CommentRow, 'authorId' | 'postId' | 'parentId' | 'createdAt'>,
  { author, twinIds }: Writing,
  { post, parent }: Destination,
): boolean {
  const isSameAuthor = [author.id, ...twinIds].includes(earlier.authorId ?? 0);
  const isSamePosition = earlier.postId === post.id && earlier.parentId === (parent?.id ?? null);
  return isSameAuthor && isSamePosition && earlier.createdAt > Date.now() - HOUR;
}

function requireOpen(actor: Viewer, { post, parent, ancestors }: Destination, settings: Settings): void {
  if (parent && parent.status !== 'visible') {
    refuse('conflict', t('The comment that you are answering has been deleted or is hidden.'));
  }
  const closed = whyClosed(actor, post, settings) ?? whyBranchClosed(actor, ancestors);
  if (closed) refuse('forbidden', closed);
  if (ancestors.length >= MAX_STORED_DEPTH) {
    refuse(
      'invalid',
      t('Replies nest up to {max, plural, one {# level} other {# levels}}. Answer a comment further up.', {
        max: MAX_STORED_DEPTH,
      }),
    );
  }
}

async function store(
  tx: Tx,
  { author, content: { body, html, referents, words } }: Writing,
  position: Pick<CommentRow, 'postId' | 'parentId'>,
  holdReason: string | undefined,
): Promise<CommentRow> {
  const status = holdReason ? 'pending' : 'visible';
  const row = { ...position, body, html, referents, authorId: author.id, holdReason, createdAt: Date.now() };
  const comment = await insertComment(tx, { ...row, status }, words);
  await recordImageUses(tx, { commentId: comment.id, revision: 0 }, referents);
  return comment;
}

function writtenAt({ post, ancestors }: Destination, { id, status }: Pick<CommentRow, 'id' | 'status'>): Written {
  return { id, postId: post.id, depth: ancestors.length + 1, isPending: status === 'pending' };
}

/**
 * Whether the title of an article's post came from a commenter, and neither a visible comment nor a moderator has
 * confirmed it.
 */
function hasUnreviewedTitle(post: PostHead): boolean {
  const isUntouched = post.holdReason === null && post.editedAt === null && textStatusOf(post) === 'visible';
  return post.urlKey !== null && post.importKey === null && post.commentCount === 0 && isUntouched;
}
