import type { Ancestor } from '@/db/ancestry';
import { findComment, type CommentRow } from '@/db/comments';
import type { Tx } from '@/db/engine';
import { followsOf } from '@/db/follows';
import { insertNotice } from '@/db/notices';
import { findPostHead } from '@/db/posts';
import type { FollowMode, NoticeKind } from '@/db/vocabulary';
import { mailComment } from '../mail/notify';
import { mentionedIds } from './mentions';

/**
 * Tells those concerned of a comment, if it is visible. An edit tells only the members that it newly mentions.
 * `lineage` begins with the comment itself.
 */
export async function announce(
  tx: Tx,
  comment: CommentRow,
  lineage: Ancestor[],
  { isEdit = false } = {},
): Promise<void> {
  if (comment.status !== 'visible') return;
  const choices = await nearestChoices(tx, comment.postId, lineage);

  // Each member gets one notice, and a later kind here replaces an earlier one.
  const kinds = new Map<number | null | undefined, Exclude<NoticeKind, 'removal'>>();
  if (!isEdit) for (const memberId of choices.keys()) kinds.set(memberId, 'follow');
  for (const memberId of await mentionedIds(tx, comment.html)) kinds.set(memberId, 'mention');
  if (!isEdit) {
    const answered = comment.parentId
      ? await findComment(tx, comment.parentId)
      : await findPostHead(tx, comment.postId);
    kinds.set(answered?.authorId, 'reply');
  }

  for (const [memberId, kind] of kinds) {
    if (!memberId || memberId === comment.authorId || choices.get(memberId) === 'mute') continue;
    const isNew = await insertNotice(tx, { memberId, kind, commentId: comment.id, createdAt: Date.now() });
    if (isNew) await mailComment(tx, memberId, kind, comment);
  }
}

/** For each member, the choice made closest above the comment: muting a subthread overrides following the post. */
async function nearestChoices(tx: Tx, postId: number, lineage: Ancestor[]): Promise<Map<number, FollowMode>> {
  const ids = lineage.map(({ id }) => id);
  const distances = new Map<number | null, number>(ids.map((id, distance) => [id, distance]));
  const distanceOf = ({ commentId }: { commentId: number | null }): number => distances.get(commentId) ?? ids.length;
  const farthestFirst = (await followsOf(tx, postId, ids)).sort((a, b) => distanceOf(b) - distanceOf(a));
  return new Map(farthestFirst.map(({ memberId, mode }) => [memberId, mode]));
}
