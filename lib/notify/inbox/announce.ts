import type { Ancestor } from '@/db/queries/comments/ancestry';
import { findComment, type CommentRow } from '@/db/queries/comments/comments';
import type { Tx } from '@/db/engine/engine';
import { followsOf } from '@/db/queries/notify/follows';
import { yieldToEventLoop } from '@/db/engine/batches';
import { insertNotices } from '@/db/queries/notify/notices';
import { findPostHead } from '@/db/queries/posts/posts';
import type { FollowMode } from '@/db/vocabulary';
import { mailComment, type CommentTopic } from '../mail/notices';
import { textStatusOf } from '@/lib/access/visibility';
import { mentionedIds } from './mentions';

/** With more recipients than this, it yields to the event loop between statements. */
const MAX_RECIPIENTS_WITHOUT_YIELD = 500;

interface AnnounceOptions {
  /** An edit notifies only newly mentioned members. */
  isEdit?: boolean;
  /** Moderators to tell of a comment that has just been written, even if it is held. */
  watcherIds?: number[];
}

/**
 * Notifies members of a comment, if it is visible. `lineage` starts with the comment itself. The number of SQL
 * statements does not depend on the number of recipients.
 */
export async function announce(
  tx: Tx,
  comment: CommentRow,
  lineage: Ancestor[],
  { isEdit = false, watcherIds = [] }: AnnounceOptions = {},
): Promise<void> {
  const isVisible = comment.status === 'visible';
  if (!isVisible && watcherIds.length === 0) return;
  const choices = await nearestChoices(tx, comment.postId, lineage);

  // Each member gets one notice, and a later kind here replaces an earlier one.
  const kinds = new Map<number, CommentTopic>();
  for (const memberId of watcherIds) kinds.set(memberId, 'watch');
  if (isVisible && !isEdit) for (const memberId of choices.keys()) kinds.set(memberId, 'follow');
  if (isVisible) for (const memberId of mentionedIds(comment.html)) kinds.set(memberId, 'mention');
  const parentAuthor = isVisible && !isEdit ? await parentAuthorId(tx, comment) : null;
  if (parentAuthor) kinds.set(parentAuthor, 'reply');

  const recipients: Record<CommentTopic, number[]> = { reply: [], mention: [], follow: [], watch: [] };
  for (const [memberId, kind] of kinds) {
    if (memberId !== comment.authorId && choices.get(memberId) !== 'mute') recipients[kind].push(memberId);
  }
  for (const kind of ['reply', 'mention', 'follow', 'watch'] as const) {
    const shouldYield = recipients[kind].length > MAX_RECIPIENTS_WITHOUT_YIELD;
    if (shouldYield) await yieldToEventLoop();
    const notified = await insertNotices(tx, recipients[kind], { kind, commentId: comment.id });
    if (shouldYield) await yieldToEventLoop();
    await mailComment(tx, notified, kind, comment);
  }
}

async function parentAuthorId(tx: Tx, { parentId, postId }: CommentRow): Promise<number | null | undefined> {
  if (parentId) return (await findComment(tx, parentId))?.authorId;
  const post = await findPostHead(tx, postId);
  return post && textStatusOf(post) !== 'deleted' ? post.authorId : null;
}

/** Each member's follow or mute setting nearest to the comment. Muting a subthread overrides following the post. */
async function nearestChoices(tx: Tx, postId: number, lineage: Ancestor[]): Promise<Map<number, FollowMode>> {
  const ids = lineage.map(({ id }) => id);
  const distances = new Map<number | null, number>(ids.map((id, distance) => [id, distance]));
  const distanceOf = (commentId: number | null): number => distances.get(commentId) ?? ids.length;
  const follows = await followsOf(tx, postId, ids);
  if (follows.length > MAX_RECIPIENTS_WITHOUT_YIELD) await yieldToEventLoop();
  const farthestFirst = follows.sort((a, b) => distanceOf(b[1]) - distanceOf(a[1]));
  return new Map(farthestFirst.map(([memberId, , mode]) => [memberId, mode]));
}
