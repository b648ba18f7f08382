import { engine, reader, transaction } from '@/db/engine/connection';
import { eraseMember, selectIds, deletedMembersWithText } from '@/db/queries/moderation/erase';
import { updateEntry } from '@/db/queries/moderation/log';
import { lockPost, postIdsBy } from '@/db/queries/posts/posts';
import { touchSite } from '@/db/queries/posts/versions';
import { discardAbandonedImages } from '../images/uses';
import { t } from '../core/language/translate';
import { eraseInBatches } from '../moderation/erase';
import { accountDeletedReason } from '../moderation-log/reasons';
import { keepingAnAdmin } from '../moderation/members/members';
import { eraseOwnPost } from '../posts/hide-post';
import { changeStatusUnder, record, NOT_REMOVED } from '../moderation-log/record';
import { isTextActive } from '../access/visibility';
import { attempt, refuse, type Result, unwrap } from '../core/use-case';
import { confirmOwner } from '../auth/confirm';
import { requireSignedIn, type Actor } from '../access/viewer';
import { writeBatch } from '@/db/engine/batches';
import { raise } from '../notify/events';

const HIDDEN_PER_BATCH = 5_000;

/**
 * Erases the account and everything its member wrote, and returns when done. Placeholders stay where other people
 * replied.
 */
export function deleteAccount(actor: Actor, password: string, ip: string): Promise<Result> {
  return attempt(async () => {
    requireSignedIn(actor);
    const lockConfirmed = await confirmOwner(actor, password, ip);
    await transaction(async (tx) => {
      await lockConfirmed(tx);
      await keepingAnAdmin(tx, () => eraseMember(tx, actor.id));
      await touchSite(tx);
    });
    await eraseContent(actor.id);
  });
}

/** A frame's session may delete only an account that has no other way to do so. */
export function deleteAccountFromFrame(actor: Actor): Promise<Result> {
  return attempt(async () => {
    requireSignedIn(actor);
    if (actor.kind === 'member') refuse('forbidden', t('Delete your account on its own page, under Your account.'));
    // Otherwise the host site's next token would create a new account for them, without the ban.
    if (actor.kind === 'host' && actor.ban)
      refuse('forbidden', t('While you are banned, ask the site’s owner to do this.'));
    unwrap(await deleteAccount(actor, '', ''));
  });
}

/**
 * Resumes account deletions that were interrupted. A deletion takes many transactions, so that others can write
 * meanwhile.
 */
export async function finishDeletingAccounts(): Promise<void> {
  for (const memberId of await deletedMembersWithText(reader())) {
    await eraseContent(memberId);
  }
}

async function hideComments(memberId: number): Promise<void> {
  const about = { memberId, reason: accountDeletedReason() };
  const entry = await transaction((tx) => record(tx, { id: memberId }, 'erase', about));
  const all = await selectIds(reader(), { authorId: memberId });
  for (let start = 0, count = 0; start < all.length; start += HIDDEN_PER_BATCH) {
    const ids = all.slice(start, start + HIDDEN_PER_BATCH);
    count = await writeBatch(async (tx) => {
      const total = count + (await changeStatusUnder(tx, entry, { ids, statuses: NOT_REMOVED }, 'deleted'));
      await updateEntry(tx, entry.id, { count: total });
      if (total > 0 && start + HIDDEN_PER_BATCH >= all.length)
        await raise(tx, { type: 'comments.removed', entryId: entry.id });
      return total;
    });
  }
}

async function eraseContent(memberId: number): Promise<void> {
  // Hiding is much faster than erasing, so all comments are hidden before any is erased.
  await hideComments(memberId);
  for (const id of await postIdsBy(reader(), memberId)) {
    await writeBatch(async (tx) => {
      const post = await lockPost(tx, id);
      if (post?.authorId !== memberId) return;
      await eraseOwnPost(tx, post);
      if (isTextActive(post)) await raise(tx, { type: 'post.removed', postId: id });
    }, 'concurrent');
  }
  await eraseInBatches({ authorId: memberId });
  await discardAbandonedImages(Date.now());
  await engine().scrub();
}
