import { postIdOfComment } from '@/db/queries/comments/comments';
import type { Tx } from '@/db/engine/engine';
import { settleFlags, type Flagged } from '@/db/queries/moderation/flags';
import { heldTitlesOf } from '@/db/queries/posts/post-queue';
import { findPostHead, findPostHeads, updatePost } from '@/db/queries/posts/posts';
import type { LogDetails } from '@/db/vocabulary';
import { requireModerator, type Actor } from '../access/viewer';
import { commentToChange } from '../comments/find';
import { t } from '../core/language/translate';
import { postToChange } from '../posts/find';
import { canReadPost, textStatusOf } from '../access/visibility';
import { refuse, write, type Result } from '../core/use-case';
import { removePosts } from '../posts/hide-post';
import { changeStatusUnder, complete, record, NOT_REMOVED, UNCHANGED, type Logged } from '../moderation-log/record';
import { raise } from '../notify/events';

export const VERDICTS = ['approve', 'spam', 'delete'] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Subjects {
  commentIds?: number[];
  postIds?: number[];
  /** The revision that the moderator was shown, if it is known. An author can edit while the queue is open. */
  revisionRead?: (kind: Flagged, id: number) => number | undefined;
}

const MAX_AT_ONCE = 500;

/**
 * Approves or removes comments and posts as one logged action. Approving also dismisses their flags, and removing
 * leaves their replies in place. Those already removed are skipped.
 */
export function judge(actor: Actor, subjects: Subjects, verdict: Verdict, reason?: string): Promise<Result<Logged>> {
  const { revisionRead } = subjects;
  const [chosenComments, chosenPosts] = [new Set(subjects.commentIds), new Set(subjects.postIds)];
  function requireAsRead(kind: Flagged, { id, revision }: { id: number; revision: number }): void {
    if (verdict !== 'approve' || (revisionRead?.(kind, id) ?? revision) === revision) return;
    const message =
      kind === 'post'
        ? t('A post has changed since you read it, so nothing was approved. Load it again.')
        : t('A comment has changed since you read it, so nothing was approved. Load it again.');
    refuse('conflict', message, 'revision');
  }

  return write(async (tx) => {
    requireModerator(actor);
    const total = chosenComments.size + chosenPosts.size;
    if (total === 0) refuse('invalid', t('Tick at least one comment or post.'));
    if (total > MAX_AT_ONCE)
      refuse(
        'invalid',
        t('The limit is {max, plural, one {# comment or post} other {# comments and posts}} at once.', {
          max: MAX_AT_ONCE,
        }),
      );
    // Another moderator may have removed some of them since the page was loaded.
    const [ids, postIds, threads]: [number[], number[], Set<number>] = [[], [], new Set()];
    for (const id of chosenComments) {
      if (total > 1 && (await isUnreadable(tx, actor, await postIdOfComment(tx, id)))) continue;
      const { comment, post } = await commentToChange(tx, actor, id);
      if (!NOT_REMOVED.includes(comment.status)) continue;
      requireAsRead('comment', comment);
      ids.push(id);
      threads.add(post.id);
    }
    for (const id of chosenPosts) {
      if (total > 1 && (await isUnreadable(tx, actor, id))) continue;
      const post = await postToChange(tx, actor, id);
      if (textStatusOf(post) === 'deleted') continue;
      requireAsRead('post', post);
      postIds.push(id);
      threads.add(id);
    }
    const skipped = total - ids.length - postIds.length;
    if (skipped === total) return { ...UNCHANGED, skipped };

    const entry = await record(tx, actor, verdict, {
      postId: threads.size === 1 ? [...threads][0] : null,
      commentId: ids.length === 1 ? ids[0] : null,
      reason,
    });
    if (verdict === 'approve') {
      const approval = await approve(tx, ids, postIds);
      const count = await changeStatusUnder(tx, entry, { ids, statuses: ['pending'] }, 'visible');
      return { ...(await complete(tx, entry, { count, ...approval })), skipped };
    }
    const count = await changeStatusUnder(tx, entry, { ids }, verdict === 'spam' ? 'spam' : 'deleted');
    const removal = await removePosts(tx, actor, entry, await findPostHeads(tx, postIds), 'post');
    return { ...(await complete(tx, entry, { count, ...removal })), skipped };
  });
}

/** Whether the post was deleted or made a draft. A batch skips it, while an action on that one item is refused. */
async function isUnreadable(tx: Tx, actor: Actor, postId = 0): Promise<boolean> {
  const post = await findPostHead(tx, postId);
  return post !== undefined && !canReadPost(actor, post);
}

/**
 * Approves held posts and dismisses flags. The caller changes the comments' status. Approving an article's first
 * comment also approves its title.
 */
async function approve(tx: Tx, commentIds: number[], postIds: number[]): Promise<LogDetails> {
  const titled = (await heldTitlesOf(tx, commentIds)).map(([, postId]) => postId);
  const held = (await findPostHeads(tx, [...postIds, ...titled])).filter((post) => textStatusOf(post) === 'pending');
  for (const { id } of held) {
    await updatePost(tx, id, { status: 'published', heldAt: null });
    await raise(tx, { type: 'post.approved', postId: id });
  }
  return {
    approvedPosts: held.map(({ id }) => id),
    postRevisions: Object.fromEntries(held.map(({ id, revision }) => [id, revision])),
    flags: await settleFlags(tx, 'comment', commentIds),
    postFlags: await settleFlags(tx, 'post', postIds),
  };
}
