import { count, postsAndComments, tookAlong } from '@/lib/count';

const comments = (number: number): string => count(number, 'comment');

/** Each is given how many comments and how many posts the action changed, and how many comments went with the posts. */
export const DONE_MESSAGES = {
  delete: (number: number, posts: number) => `Deleted ${postsAndComments(posts, number)}.`,
  spam: (number: number, posts: number) => `Marked ${postsAndComments(posts, number)} as spam.`,
  approve: (number: number, posts: number) =>
    number + posts > 0 ? `Approved ${postsAndComments(posts, number)}.` : 'Kept, and the flags are dismissed.',
  restore: (number: number) => `Restored ${comments(number)}.`,
  move: (number: number) => `Moved ${comments(number)}.`,
  undo: (number: number) => (number > 0 ? `Undone, for ${comments(number)}.` : 'Undone.'),
  lock: () => 'Locked.',
  unlock: () => 'Unlocked.',
  pin: () => 'Pinned. It comes first in every order.',
  unpin: () => 'Unpinned.',
  ban: (number: number, posts: number, along: number) =>
    `The member is banned.${number + posts > 0 ? ` Deleted ${postsAndComments(posts, number)}${tookAlong(along)}.` : ''}`,
  unban: () => 'The ban is lifted.',
  role: () => 'The role is changed.',
  erase: () => 'Erased for good.',
  flag: () => 'Thank you. The moderators will look at that comment.',
  'flag-post': () => 'Thank you. The moderators will look at this post.',
  verify: () => 'Your address is verified.',
  unsubscribe: () => 'You will get no more mail of that kind.',
  save: () => 'Saved.',
  'change-password': () => 'Your password is changed, and your other sessions are signed out.',
  'delete-post': () => 'The post is deleted.',
  'delete-post-text': () => 'The post is deleted. Its comments stay.',
  'delete-account': () => 'Your account is deleted.',
};

export type DoneName = keyof typeof DONE_MESSAGES;
