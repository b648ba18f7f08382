import { postsAndComments, alsoDeletedMessage } from '@/lib/core/count';
import { nothingToMove } from '@/lib/embed/move-threads';
import { describeUndo } from '@/lib/transfer/import-summary';
import { t } from '@/lib/core/language/translate';

const held = (): string => t('Thank you. Your comment waits for a moderator.');
/** This must not reveal whether a mail was just sent or the address had been asked before. */
const confirmEmail = (): string => t('To hear of replies, open the link in our mail to your address.');

/** Takes the numbers of changed comments, changed posts, and comments that were deleted with those posts. */
type Message = (number: number, posts: number, threadComments: number) => string;

function deleted(number: number, posts: number): string {
  return t('Deleted {postsAndComments}.', { postsAndComments: postsAndComments(posts, number) });
}

function undone(count: number, posts = 0): string {
  if (posts > 0) return t('Undone, for {postsAndComments}.', { postsAndComments: postsAndComments(posts, count) });
  return count > 0 ? t('Undone, for {count, plural, one {# comment} other {# comments}}.', { count }) : t('Undone.');
}

function banned(number: number, posts: number, threadComments: number): string {
  return sentences(
    t('The member is banned.'),
    number + posts > 0 && deleted(number, posts),
    alsoDeletedMessage(threadComments),
  );
}

export const alreadyUndone = (): string => t('That action has already been undone.');

/** Deleting with the scope `lift` moves the replies even if their comment had already been removed. */
const onlyLifted = (): string => t('The comment had already been removed. Its replies were moved.');

/** Follows a batch's confirmation if another moderator had already removed part of the batch. */
export function skippedMessage(count: number): string {
  return count > 0 ? t('Skipped, because already removed: {count, number}.', { count }) : '';
}

export function sentences(...parts: (string | false)[]): string {
  return parts.filter(Boolean).join(' ');
}

const MESSAGES = {
  unchanged: () => t('Nothing was changed: it was that way already.'),
  'already-removed': () => t('Nothing was changed: that had already been removed.'),
  'already-approved': () => t('Nothing was changed: that had already been approved.'),
  'already-undone': alreadyUndone,
  delete: (number, posts) => (number + posts > 0 ? deleted(number, posts) : onlyLifted()),
  spam: (number, posts) =>
    number + posts > 0
      ? t('Marked {postsAndComments} as spam.', { postsAndComments: postsAndComments(posts, number) })
      : onlyLifted(),
  approve: (number, posts) =>
    number + posts > 0
      ? t('Approved {postsAndComments}.', { postsAndComments: postsAndComments(posts, number) })
      : t('Kept, and the flags are dismissed.'),
  restore: (count) => t('Restored {count, plural, one {# comment} other {# comments}}.', { count }),
  move: (count) => t('Moved {count, plural, one {# comment} other {# comments}}.', { count }),
  'restore-post': () => t('The post is restored.'),
  'restore-thread': () => t('The thread is restored. The post’s own text was deleted separately.'),
  undo: undone,
  'undo-partly': (count, posts) => sentences(undone(count, posts), t('What has changed since then stays as it is.')),
  'undo-post-kept': (count) => sentences(undone(count), t('The new post stays, because it has been used since.')),
  'undo-post-deleted': (count) => sentences(undone(count), t('The new post is deleted.')),
  'undo-still-banned': (count, posts) =>
    sentences(undone(count, posts), t('The member is still banned, by another entry in the log.')),
  lock: () => t('Locked.'),
  unlock: () => t('Unlocked.'),
  pin: () => t('Pinned. It comes first in every order.'),
  unpin: () => t('Unpinned.'),
  'pin-post': () => t('Pinned. It stands at the top of the front page.'),
  retag: () => t('The tags are saved.'),
  'rename-tag': (_, count) =>
    t('The tag is renamed on {count, plural, one {# post} other {# posts}}. Its old name leads to the new one.', {
      count,
    }),
  'merge-tag': (_, count) =>
    t(
      'The tags are merged, which changed {count, plural, one {# post} other {# posts}}. The old name leads to the other.',
      { count },
    ),
  'remove-tag': (_, count) => t('The tag is removed from {count, plural, one {# post} other {# posts}}.', { count }),
  'clear-profile': () => t('Cleared. The member is told.'),
  'clear-own-profile': () => t('Removed.'),
  'assign-author': (number, posts) =>
    t('Gave {postsAndComments} to the member.', { postsAndComments: postsAndComments(posts, number) }),
  'undo-import': describeUndo,
  'move-threads': (_, count) =>
    count > 0 ? t('Moved {count, plural, one {# thread} other {# threads}}.', { count }) : nothingToMove(),
  mute: () => t('Muted. What they write is folded away, and you get no notices of it.'),
  unmute: () => t('Unmuted.'),
  ban: banned,
  'change-ban': (...counts) => sentences(banned(...counts), t('This replaces their earlier ban.')),
  unban: () => t('The ban is lifted.'),
  role: () => t('The role is changed.'),
  erase: () => t('Erased for good.'),
  flag: () => t('Thank you. The moderators will look at that comment.'),
  'flag-post': () => t('Thank you. The moderators will look at this post.'),
  'flag-dismissed': () =>
    t('A moderator has already looked at your flag, and kept this text. It has not changed since.'),
  held,
  'confirm-email': confirmEmail,
  'held-confirm-email': () => `${held()} ${confirmEmail()}`,
  verify: () => t('Your email address is verified.'),
  unsubscribe: () => t('You will get no more mail of that kind.'),
  save: () => t('Saved.'),
  'nothing-to-save': () => t('Nothing was saved, because you changed no field.'),
  'change-password': () => t('Your password is changed, and your other sessions are signed out.'),
  'end-session': () => t('That session is signed out.'),
  'add-factor': () => t('Added. You can sign in with it from now on.'),
  'remove-factor': () => t('Removed.'),
  'reset-factors': () => t('Their second factors are removed, and they are signed out everywhere.'),
  'revoke-invitation': () => t('The invitation is revoked.'),
  'delete-post': () => t('The post is deleted.'),
  'delete-post-text': () => t('The post is deleted. Its comments stay.'),
  'delete-account': () => t('Your account is deleted.'),
} satisfies Record<string, Message>;

export type DoneName = keyof typeof MESSAGES;

export const DONE_MESSAGES: Record<DoneName, Message> = MESSAGES;
