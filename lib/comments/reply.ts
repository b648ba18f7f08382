import { lineageOf } from '@/db/queries/comments/ancestry';
import { findSameText, insertComment, type CommentRow } from '@/db/queries/comments/comments';
import type { Tx } from '@/db/engine/engine';
import { markReadAbout } from '@/db/queries/notify/notices';
import type { PostHead } from '@/db/queries/posts/posts';
import { isModerator, type Actor, type Viewer } from '../access/viewer';
import { writeAs, type Visitor, type Writing } from './write-as';
import { createOnce, type Idempotency } from '../core/idempotency';
import { keepImages } from '../images/uses';
import { t } from '../core/language/translate';
import { MAX_STORED_DEPTH } from '../core/limits';
import { mailModerators } from '../notify/mail/notices';
import { holdReason } from '../spam/hold';
import { holdReasons } from '../spam/hold-reasons';
import { holdPost } from '../posts/hide-post';
import { announce } from '../notify/inbox/announce';
import { watchersOf } from '../notify/inbox/watch';
import { postToChange } from '../posts/find';
import { whyClosed } from '../access/post-permissions';
import { textStatusOf } from '../access/visibility';
import { consume } from '../core/rate-limits/consume';
import { loadSettings } from '../core/settings/settings';
import { DAY, HOUR } from '../core/runtime/time';
import { attempt, refuse, type Result } from '../core/use-case';
import { emit } from '../notify/webhooks/emit';
import { commentToChange } from './find';
import { whyBranchClosed } from '../access/comment-permissions';
import type { CommentLocation } from './location';
import { rateLimits } from '../core/rate-limits/table';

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
  { author: actor, content, suspicion, neighbourIds, twinIds }: Writing,
  input: CommentInput,
  mergesRepeats = true,
): Promise<Written> {
  const { post, parent } = await destination(tx, actor, input);
  const lineage = parent ? await lineageOf(tx, parent.id) : [];
  const position = { postId: post.id, parentId: parent?.id ?? null };
  const written = ({ id, status }: Pick<CommentRow, 'id' | 'status'>): Written => ({
    id,
    postId: post.id,
    depth: lineage.length + 1,
    isPending: status === 'pending',
  });

  const now = Date.now();
  const sameText = await findSameText(tx, [actor.id, ...neighbourIds], content.body, now - DAY);
  const resent = sameText
    .filter(({ authorId }) => authorId === actor.id || twinIds.includes(authorId ?? 0))
    .find(
      ({ postId, parentId, createdAt }) =>
        postId === post.id && parentId === position.parentId && createdAt > now - HOUR,
    );
  if (resent && mergesRepeats) return { ...written(resent), isResent: true };

  const settings = await loadSettings(tx);
  if (parent && parent.status !== 'visible') {
    refuse('conflict', t('The comment that you are answering has been deleted or is hidden.'));
  }
  const closed = whyClosed(actor, post, settings) ?? whyBranchClosed(actor, lineage);
  if (closed) refuse('forbidden', closed);
  if (lineage.length >= MAX_STORED_DEPTH) {
    refuse(
      'invalid',
      t('Replies nest up to {max, plural, one {# level} other {# levels}}. Answer a comment further up.', {
        max: MAX_STORED_DEPTH,
      }),
    );
  }
  await consume(tx, rateLimits.comment(actor.id));

  const held = await holdReason(tx, actor, settings, {
    kind: 'comment',
    ...content,
    honeypot: input.honeypot,
    suspicion,
    title: input.title,
    isRepeated: sameText.length > 0,
  });
  const comment = await insertComment(
    tx,
    {
      ...position,
      body: content.body,
      html: content.html,
      referents: content.referents,
      authorId: actor.id,
      status: held ? 'pending' : 'visible',
      holdReason: held,
      createdAt: now,
    },
    content.words,
  );
  await keepImages(tx, { commentId: comment.id, revision: 0 }, content.referents);
  await markReadAbout(tx, actor.id, parent ? { commentId: parent.id } : { postId: post.id });
  const holdsTitle = hasUnreviewedTitle(post) && (held || (input.title === undefined && !isModerator(actor)));
  if (holdsTitle) await holdPost(tx, post, holdReasons.unreviewedTitle());
  if (held || holdsTitle) await mailModerators(tx);
  await announce(tx, comment, [comment, ...lineage], { watcherIds: await watchersOf(tx, post) });
  await emit(tx, held ? 'comment.held' : 'comment.created', comment.id);
  return written(comment);
}

/**
 * Whether the title of an article's post came from a commenter, and neither a visible comment nor a moderator has
 * confirmed it.
 */
function hasUnreviewedTitle(post: PostHead): boolean {
  const isUntouched = post.holdReason === null && post.editedAt === null && textStatusOf(post) === 'visible';
  return post.urlKey !== null && post.importKey === null && post.commentCount === 0 && isUntouched;
}

async function destination(
  tx: Tx,
  actor: Viewer,
  { postId, parentId }: CommentInput,
): Promise<{ post: PostHead; parent?: CommentRow }> {
  if (parentId === undefined) return { post: await postToChange(tx, actor, postId ?? 0) };
  const { comment: parent, post } = await commentToChange(tx, actor, parentId);
  if (postId !== undefined && postId !== post.id) {
    refuse('conflict', t('The comment that you are answering belongs to another post. It may have been moved.'));
  }
  return { post, parent };
}
