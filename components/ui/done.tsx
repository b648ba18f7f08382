// The confirmation on the page that an action leads to. The address names it, so a link cannot put words on a page.
import type { ReactNode } from 'react';
import { queryId, queryText, type Query } from '@/lib/address';
import { count, postsAndComments, tookAlong } from '@/lib/count';
import type { Logged } from '@/lib/moderation/record';
import { offersUndo } from '@/lib/moderation/undo';
import { currentRequest } from '@/lib/request';
import { currentViewer } from '../account/viewer';
import { undoAction } from '../moderation/actions';
import { Form } from './form';

const comments = (number: number): string => count(number, 'comment');

/** Each is given how many comments and how many posts the action changed, and how many comments went with the posts. */
const MESSAGES = {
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

export function withDone(path: string, done: keyof typeof MESSAGES, logged: Partial<Logged> = {}): string {
  const url = new URL(path, 'http://local.invalid');
  const parameters = {
    done,
    count: logged.count,
    posts: logged.posts,
    along: logged.threadComments,
    entry: logged.entryId,
  };
  for (const [name, value] of Object.entries(parameters)) {
    if (value) url.searchParams.set(name, String(value));
    else url.searchParams.delete(name);
  }
  return url.pathname + url.search + url.hash;
}

export async function Done({ query }: { query: Query }): Promise<ReactNode> {
  const message = Object.entries(MESSAGES).find(([name]) => name === queryText(query, 'done'))?.[1];
  if (!message) return null;
  const entryId = queryId(query, 'entry');
  const isUndoable = entryId !== undefined && (await offersUndo(await currentViewer(), entryId));
  const [number = 0, posts = 0, along = 0] = ['count', 'posts', 'along'].map((name) => queryId(query, name));
  const confirmation = (
    <p className="notice" role="status" tabIndex={-1} autoFocus>
      <span>{message(number, posts, along)}</span>
      {isUndoable && (
        <>
          <button name="undo" value={entryId} className="link">
            Undo
          </button>
          <label>
            <input type="checkbox" className="unseen" />
            Dismiss
          </label>
        </>
      )}
    </p>
  );
  if (!isUndoable) return confirmation;
  const at = queryId(query, 'at');
  return (
    <Form action={undoAction} className="undoable">
      <input type="hidden" name="back" value={currentRequest().url + (at ? `#c${at}` : '')} />
      {confirmation}
    </Form>
  );
}
