import { postsAndComments, tookAlong } from '@/lib/count';
import { describeUndo } from '@/lib/import/summary';
import { t } from '@/lib/language/translate';

const held = (): string => t('Thank you. Your comment waits for a moderator.');
/** It must not say whether a mail went out just now, or the address has been asked before. */
const confirmEmail = (): string => t('To hear of replies, open the link in our mail to your address.');

/** It is given how many comments and how many posts the action changed, and how many comments went with the posts. */
type Message = (number: number, posts: number, along: number) => string;

function deleted(number: number, posts: number): string {
  return t('Deleted {postsAndComments}.', { postsAndComments: postsAndComments(posts, number) });
}

const MESSAGES = {
  delete: deleted,
  spam: (number, posts) =>
    t('Marked {postsAndComments} as spam.', { postsAndComments: postsAndComments(posts, number) }),
  approve: (number, posts) =>
    number + posts > 0
      ? t('Approved {postsAndComments}.', { postsAndComments: postsAndComments(posts, number) })
      : t('Kept, and the flags are dismissed.'),
  restore: (count) => t('Restored {count, plural, one {# comment} other {# comments}}.', { count }),
  move: (count) => t('Moved {count, plural, one {# comment} other {# comments}}.', { count }),
  undo: (count) =>
    count > 0 ? t('Undone, for {count, plural, one {# comment} other {# comments}}.', { count }) : t('Undone.'),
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
  'assign-author': (number, posts) =>
    t('Gave {postsAndComments} to the member.', { postsAndComments: postsAndComments(posts, number) }),
  'undo-import': describeUndo,
  'move-threads': (_, count) => t('Moved {count, plural, one {# thread} other {# threads}}.', { count }),
  mute: () => t('Muted. What they write is folded away, and you get no notices of it.'),
  unmute: () => t('Unmuted.'),
  ban: (number, posts, along) =>
    [t('The member is banned.'), number + posts > 0 && deleted(number, posts), tookAlong(along)]
      .filter(Boolean)
      .join(' '),
  unban: () => t('The ban is lifted.'),
  role: () => t('The role is changed.'),
  erase: () => t('Erased for good.'),
  flag: () => t('Thank you. The moderators will look at that comment.'),
  'flag-post': () => t('Thank you. The moderators will look at this post.'),
  held,
  'confirm-email': confirmEmail,
  'held-confirm-email': () => `${held()} ${confirmEmail()}`,
  verify: () => t('Your email address is verified.'),
  unsubscribe: () => t('You will get no more mail of that kind.'),
  save: () => t('Saved.'),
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
