// The confirmation on the page that an action leads to. The address names it, so a link cannot put words on a page.
import type { ReactNode } from 'react';
import { queryText, type Query } from '@/lib/address';
import { count } from '@/lib/count';

const comments = (number: number): string => count(number, 'comment');

const MESSAGES = {
  delete: (number: number) => `Deleted ${comments(number)}.`,
  spam: (number: number) => `Marked ${comments(number)} as spam.`,
  approve: (number: number) => (number > 0 ? `Approved ${comments(number)}.` : 'Kept, and the flags are dismissed.'),
  restore: (number: number) => `Restored ${comments(number)}.`,
  move: (number: number) => `Moved ${comments(number)}.`,
  undo: (number: number) => (number > 0 ? `Undone, for ${comments(number)}.` : 'Undone.'),
  lock: () => 'Locked.',
  unlock: () => 'Unlocked.',
  pin: () => 'Pinned. It comes first in every order.',
  unpin: () => 'Unpinned.',
  ban: () => 'The member is banned.',
  unban: () => 'The ban is lifted.',
  role: () => 'The role is changed.',
  erase: () => 'Erased for good.',
  flag: () => 'Thank you. The moderators will look at that comment.',
  verify: () => 'Your address is verified.',
  unsubscribe: () => 'You will get no more mail of that kind.',
  save: () => 'Saved.',
  'change-password': () => 'Your password is changed, and your other sessions are signed out.',
  'delete-post': () => 'The post is deleted.',
  'delete-account': () => 'Your account is deleted.',
};

export function withDone(path: string, done: keyof typeof MESSAGES, number?: number): string {
  const url = new URL(path, 'http://local.invalid');
  url.searchParams.set('done', done);
  if (number === undefined) url.searchParams.delete('count');
  else url.searchParams.set('count', String(number));
  return url.pathname + url.search + url.hash;
}

export function Done({ query }: { query: Query }): ReactNode {
  const message = Object.entries(MESSAGES).find(([name]) => name === queryText(query, 'done'))?.[1];
  if (!message) return null;
  return (
    <p className="notice" role="status" tabIndex={-1} autoFocus>
      {message(Number(queryText(query, 'count')) || 0)}
    </p>
  );
}
