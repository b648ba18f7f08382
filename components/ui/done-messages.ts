import { count, postsAndComments, tookAlong } from '@/lib/count';
import { describeUndo } from '@/lib/import/summary';

const comments = (number: number): string => count(number, 'comment');

const HELD = 'Thank you. Your comment waits for a moderator.';
/** It must not say whether a mail went out just now, or the address has been asked before. */
const CONFIRM_EMAIL = 'To hear of replies, open the link in our mail to your address.';

/** It is given how many comments and how many posts the action changed, and how many comments went with the posts. */
type Message = (number: number, posts: number, along: number) => string;

const MESSAGES = {
  delete: (number, posts) => `Deleted ${postsAndComments(posts, number)}.`,
  spam: (number, posts) => `Marked ${postsAndComments(posts, number)} as spam.`,
  approve: (number, posts) =>
    number + posts > 0 ? `Approved ${postsAndComments(posts, number)}.` : 'Kept, and the flags are dismissed.',
  restore: (number) => `Restored ${comments(number)}.`,
  move: (number) => `Moved ${comments(number)}.`,
  undo: (number) => (number > 0 ? `Undone, for ${comments(number)}.` : 'Undone.'),
  lock: () => 'Locked.',
  unlock: () => 'Unlocked.',
  pin: () => 'Pinned. It comes first in every order.',
  unpin: () => 'Unpinned.',
  'pin-post': () => 'Pinned. It stands at the top of the front page.',
  retag: () => 'The tags are saved.',
  'rename-tag': (_, posts) => `The tag is renamed on ${count(posts, 'post')}. Its old name leads to the new one.`,
  'merge-tag': (_, posts) =>
    `The tags are merged, which changed ${count(posts, 'post')}. The old name leads to the other.`,
  'remove-tag': (_, posts) => `The tag is removed from ${count(posts, 'post')}.`,
  'clear-profile': () => 'Cleared. The member is told.',
  'assign-author': (number, posts) => `Gave ${postsAndComments(posts, number)} to the member.`,
  'undo-import': describeUndo,
  'move-threads': (_, posts) => `Moved ${count(posts, 'thread')}.`,
  mute: () => 'Muted. What they write is folded away, and you get no notices of it.',
  unmute: () => 'Unmuted.',
  ban: (number, posts, along) =>
    `The member is banned.${number + posts > 0 ? ` Deleted ${postsAndComments(posts, number)}${tookAlong(along)}.` : ''}`,
  unban: () => 'The ban is lifted.',
  role: () => 'The role is changed.',
  erase: () => 'Erased for good.',
  flag: () => 'Thank you. The moderators will look at that comment.',
  'flag-post': () => 'Thank you. The moderators will look at this post.',
  held: () => HELD,
  'confirm-email': () => CONFIRM_EMAIL,
  'held-confirm-email': () => `${HELD} ${CONFIRM_EMAIL}`,
  verify: () => 'Your email address is verified.',
  unsubscribe: () => 'You will get no more mail of that kind.',
  save: () => 'Saved.',
  'change-password': () => 'Your password is changed, and your other sessions are signed out.',
  'end-session': () => 'That session is signed out.',
  'add-factor': () => 'Added. You can sign in with it from now on.',
  'remove-factor': () => 'Removed.',
  'reset-factors': () => 'Their second factors are removed, and they are signed out everywhere.',
  'revoke-invitation': () => 'The invitation is revoked.',
  'delete-post': () => 'The post is deleted.',
  'delete-post-text': () => 'The post is deleted. Its comments stay.',
  'delete-account': () => 'Your account is deleted.',
} satisfies Record<string, Message>;

export type DoneName = keyof typeof MESSAGES;

export const DONE_MESSAGES: Record<DoneName, Message> = MESSAGES;
