import { lineageOf } from '@/db/ancestry';
import { findSameText, insertComment, type CommentRow } from '@/db/comments';
import type { Tx } from '@/db/engine';
import { markCommentRead } from '@/db/notices';
import type { PostHead } from '@/db/posts';
import { requireMember, type Actor, type Viewer } from '../accounts/viewer';
import { count } from '../count';
import { createOnce, type Idempotency } from '../idempotency';
import { STORED_DEPTH } from '../limits';
import { mailModerators } from '../mail/notify';
import { holdReason } from '../moderation/hold';
import { announce } from '../notices/announce';
import { postToChange } from '../posts/find';
import { whyClosed } from '../posts/permissions';
import { perMinute, spend } from '../rate-limit';
import { indexedWords } from '../search/words';
import { loadSettings } from '../site/settings';
import { DAY, HOUR } from '../time';
import { refuse, writeConcurrently, type Result } from '../use-case';
import { commentContent } from './content';
import { commentToChange } from './find';
import { whyBranchClosed } from './permissions';
import type { Placed } from './place';

export interface CommentInput {
  /** A reply may leave this out. If it gives one, its parent must be in that post. */
  postId?: number;
  parentId?: number;
  body: string;
  /** A field that people do not see and form-filling programs do. */
  trap?: string;
  /** A title that the comment would make public, and that is checked with it. */
  heading?: string;
}

export type Written = Placed & { isPending: boolean };

export function postComment(actor: Actor, input: CommentInput, idempotency?: Idempotency): Promise<Result<Written>> {
  return writeConcurrently(async (tx) => {
    requireMember(actor);
    let written: Written | undefined;
    const create = async (): Promise<number> => (written = await addComment(tx, actor, input, !idempotency)).id;
    const id = await createOnce(tx, actor.id, idempotency, create);
    if (written) return written;
    const { comment } = await commentToChange(tx, actor, id);
    return {
      id,
      postId: comment.postId,
      depth: (await lineageOf(tx, id)).length,
      isPending: comment.status === 'pending',
    };
  });
}

/** With `mergesRepeats`, the same text sent to the same place again counts as success, and makes no second comment. */
export async function addComment(tx: Tx, actor: Viewer, input: CommentInput, mergesRepeats = true): Promise<Written> {
  const content = commentContent(input.body);
  const { post, parent } = await destination(tx, actor, input);
  const lineage = parent ? await lineageOf(tx, parent.id) : [];
  const place = { postId: post.id, parentId: parent?.id ?? null };
  const written = ({ id, status }: Pick<CommentRow, 'id' | 'status'>): Written => ({
    id,
    postId: post.id,
    depth: lineage.length + 1,
    isPending: status === 'pending',
  });

  const now = Date.now();
  const sameText = await findSameText(tx, actor.id, content.body, now - DAY);
  const resent = sameText.find(
    ({ postId, parentId, createdAt }) => postId === post.id && parentId === place.parentId && createdAt > now - HOUR,
  );
  if (resent && mergesRepeats) return written(resent);

  const settings = await loadSettings(tx);
  if (parent && parent.status !== 'visible') {
    refuse('conflict', 'The comment that you are answering has been deleted or is hidden.');
  }
  const closed = whyClosed(actor, post, settings) ?? whyBranchClosed(actor, lineage);
  if (closed) refuse('forbidden', closed);
  if (lineage.length >= STORED_DEPTH) {
    refuse('invalid', `Replies nest up to ${count(STORED_DEPTH, 'level')}. Answer a comment further up.`);
  }
  await spend(tx, perMinute(actor.id, settings.commentsPerMinute, 'comment'));

  const held = await holdReason(tx, actor, settings, {
    ...content,
    trap: input.trap,
    heading: input.heading,
    isRepeated: sameText.length > 0,
  });
  const comment = await insertComment(
    tx,
    {
      ...place,
      ...content,
      authorId: actor.id,
      status: held ? 'pending' : 'visible',
      holdReason: held,
      createdAt: now,
    },
    indexedWords(content.html),
  );
  if (parent) await markCommentRead(tx, actor.id, parent.id);
  await (held ? mailModerators(tx) : announce(tx, comment, [comment, ...lineage]));
  return written(comment);
}

async function destination(
  tx: Tx,
  actor: Viewer,
  { postId, parentId }: CommentInput,
): Promise<{ post: PostHead; parent?: CommentRow }> {
  if (parentId === undefined) return { post: await postToChange(tx, actor, postId ?? 0) };
  const { comment: parent, post } = await commentToChange(tx, actor, parentId);
  if (postId !== undefined && postId !== post.id) {
    refuse('conflict', 'The comment that you are answering belongs to another post. It may have been moved.');
  }
  return { post, parent };
}
