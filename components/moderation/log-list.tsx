import type { ReactNode } from 'react';
import { count } from '@/lib/count';
import type { ListedEntry } from '@/lib/moderation/overview';
import { currentRequest } from '@/lib/request';
import { Form } from '../ui/form';
import { Time } from '../ui/time';
import { undoAction } from './actions';

function deed({ kind, count: number, commentId }: ListedEntry): string {
  const comments = count(number, 'comment');
  const scope = commentId === null ? 'a thread' : 'a subtree';
  const deeds: Record<ListedEntry['kind'], string> = {
    delete: `deleted ${comments}`,
    spam: `marked ${comments} as spam`,
    approve: number > 0 ? `approved ${comments}` : 'dismissed flags',
    restore: `restored ${comments}`,
    erase: `erased ${comments} for good`,
    move: `moved ${comments}`,
    lock: `locked ${scope} of ${comments}`,
    unlock: `unlocked ${scope} of ${comments}`,
    pin: 'pinned a comment',
    unpin: 'unpinned a comment',
    'delete-post': `deleted a post with ${comments}`,
    ban: number > 0 ? `banned a member and deleted ${comments}` : 'banned a member',
    unban: 'lifted a ban',
    role: 'changed a role',
    'reset-link': 'made a password-reset link',
  };
  return deeds[kind];
}

function isRemoval({ kind, count }: ListedEntry): boolean {
  return kind === 'delete' || kind === 'spam' || kind === 'delete-post' || (kind === 'ban' && count > 0);
}

export function LogList({ entries, canErase }: { entries: ListedEntry[]; canErase: boolean }): ReactNode {
  return (
    <Form action={undoAction}>
      <input type="hidden" name="back" value={currentRequest().url} />
      {entries.map((entry) => (
        <article key={entry.id} className="card">
          <p>
            <b className="u">{entry.actor}</b> {deed(entry)}.{' '}
            {entry.reason && (
              <>
                Reason: <bdi>{entry.reason}</bdi>
              </>
            )}
          </p>
          <p className="meta">
            <Time at={entry.createdAt} />
            {entry.postTitle !== null && (
              <a href={`/posts/${entry.postId}`} className="on">
                in <bdi>{entry.postTitle}</bdi>
              </a>
            )}
            {entry.commentId !== null && <a href={`/comments/${entry.commentId}/moderate`}>the comment</a>}
            {entry.memberId !== null && (
              <a href={`/admin/members/${entry.memberId}`} dir="auto">
                {entry.member}
              </a>
            )}
            {entry.undoneAt !== null && (
              <span className="tag">
                undone by <bdi>{entry.undoneBy}</bdi>
              </span>
            )}
            {entry.undoneAt === null && entry.kind !== 'erase' && (
              <button name="undo" value={entry.id} className="link">
                Undo
              </button>
            )}
            {entry.undoneAt === null && canErase && isRemoval(entry) && (
              <a href={`/admin/log/${entry.id}/erase`}>Erase now…</a>
            )}
          </p>
        </article>
      ))}
    </Form>
  );
}
