import type { ReactNode } from 'react';
import { count, postsAndComments, tookAlong } from '@/lib/count';
import type { LogLine, NamedPosition } from '@/lib/moderation/read-log';
import { paths } from '@/lib/paths';
import { currentRequest } from '@/lib/request';
import { anonymous } from '@/lib/thread/view';
import { Name } from '../ui/author';
import { Form } from '../ui/form';
import { Time } from '../ui/time';
import { undoAction } from './actions';

function describeAction({ kind, count: number, commentId, postCount, threadComments, tags, cleared }: LogLine): string {
  const [comments, things] = [count(number, 'comment'), postsAndComments(postCount, number)];
  const scope = commentId === null ? 'a thread' : 'a subtree';
  const descriptions: Record<LogLine['kind'], string> = {
    delete: `deleted ${things}`,
    spam: `marked ${things} as spam`,
    approve: number + postCount > 0 ? `approved ${things}` : 'dismissed flags',
    restore: `restored ${comments}`,
    erase: `erased ${number > 0 ? comments : 'text'} for good`,
    move: `moved ${comments}`,
    lock: `locked ${scope} of ${comments}`,
    unlock: `unlocked ${scope} of ${comments}`,
    pin: `pinned ${commentId === null ? 'a post' : 'a comment'}`,
    unpin: `unpinned ${commentId === null ? 'a post' : 'a comment'}`,
    'delete-post': number > 0 ? `deleted a post with ${comments}` : 'deleted a post',
    ban:
      number + postCount > 0 ? `banned a member and deleted ${things}${tookAlong(threadComments)}` : 'banned a member',
    unban: 'lifted a ban',
    role: 'changed a role',
    'reset-link': 'made a password-reset link',
    'reset-factors': 'removed a member’s second factors',
    retag: 'changed a post’s tags',
    'rename-tag': tags?.after.length ? 'renamed or merged a tag' : 'removed a tag',
    'clear-profile': `cleared ${cleared === 'avatar' ? 'the picture' : cleared === 'text' ? 'the text and link' : 'a part'} of a profile`,
    'assign-author': `gave ${things} to a member`,
  };
  return descriptions[kind];
}

function isRemoval({ kind, count, postCount }: LogLine): boolean {
  return kind === 'delete' || kind === 'spam' || kind === 'delete-post' || (kind === 'ban' && count + postCount > 0);
}

function MoveEnd({ position: { postId, postTitle, parent } }: { position: NamedPosition }): ReactNode {
  return (
    <>
      {parent ? (
        <>
          under{' '}
          <a href={paths.moderateComment(parent.id)}>
            a comment
            {parent.author && (
              <>
                {' '}
                by <bdi>{parent.author}</bdi>
              </>
            )}
          </a>{' '}
          in
        </>
      ) : (
        'the top level of'
      )}{' '}
      {postTitle === null ? (
        'a hidden post'
      ) : (
        <a href={paths.post(postId)} dir="auto">
          {postTitle}
        </a>
      )}
    </>
  );
}

/** What the action was about. */
function Subjects({ entry }: { entry: LogLine }): ReactNode {
  const { kind, posts, comments, move, tags, importedAuthor } = entry;
  const morePosts = Math.max(0, entry.postCount - posts.length);
  const moreComments = entry.commentId === null && comments.length > 0 ? Math.max(0, entry.count - comments.length) : 0;
  return (
    <>
      {tags && (
        <p className="in-reply">
          Before: <bdi>{tags.before.join(', ') || 'no tag'}</bdi>. After: <bdi>{tags.after.join(', ') || 'no tag'}</bdi>
          .
        </p>
      )}
      {importedAuthor && (
        <p className="in-reply">
          Imported under the name <bdi>{importedAuthor}</bdi>
        </p>
      )}
      {posts.map(({ id, author, title }) => (
        <p key={id} className="in-reply">
          Post
          {author && (
            <>
              {' '}
              by <bdi>{author}</bdi>
            </>
          )}
          :{' '}
          <a href={paths.post(id)} dir="auto">
            {title}
          </a>
        </p>
      ))}
      {comments.map(({ id, author, excerpt }) => (
        <p key={id} className="in-reply">
          <a href={paths.moderateComment(id)}>Comment</a>{' '}
          {excerpt ? (
            <>
              by <bdi>{author ?? anonymous()}</bdi>: <bdi>{excerpt}</bdi>
            </>
          ) : (
            'that has been erased'
          )}
        </p>
      ))}
      {morePosts + moreComments > 0 && (
        <p className="in-reply">Not listed: {postsAndComments(morePosts, moreComments)}</p>
      )}
      {move && (
        <p className="in-reply">
          {kind === 'move' ? 'From' : 'Its replies went from'} <MoveEnd position={move.from} /> to{' '}
          <MoveEnd position={move.to} />
        </p>
      )}
    </>
  );
}

export function LogList({ entries, canErase }: { entries: LogLine[]; canErase: boolean }): ReactNode {
  return (
    <Form action={undoAction}>
      <input type="hidden" name="back" value={currentRequest().url} />
      {entries.map((entry) => (
        <article key={entry.id} className="card">
          <p>
            <Name person={{ name: entry.actor, avatar: entry.actorAvatar }} href={paths.adminMember(entry.actorId)} />{' '}
            {describeAction(entry)}.{' '}
            {entry.reason && (
              <>
                Reason: <bdi>{entry.reason}</bdi>
              </>
            )}
          </p>
          <Subjects entry={entry} />
          <p className="meta">
            <Time at={entry.createdAt} />
            {entry.postId !== null && entry.postTitle !== null && entry.posts[0]?.id !== entry.postId && (
              <a href={paths.post(entry.postId)} className="on">
                in <bdi>{entry.postTitle}</bdi>
              </a>
            )}
            {entry.commentId !== null && entry.comments.length === 0 && (
              <a href={paths.moderateComment(entry.commentId)}>the comment</a>
            )}
            {entry.memberId !== null && (
              <a href={paths.adminMember(entry.memberId)} dir="auto">
                {entry.member}
              </a>
            )}
          </p>
          <p className="meta actions">
            {entry.undoneAt !== null && (
              <span className="tag">
                undone by <bdi>{entry.undoneBy}</bdi>
              </span>
            )}
            {entry.undoneAt === null && entry.kind !== 'erase' && entry.kind !== 'reset-factors' && (
              <button name="undo" value={entry.id} className="plain">
                Undo
              </button>
            )}
            {entry.undoneAt === null && canErase && isRemoval(entry) && (
              <a href={paths.eraseLogEntry(entry.id)}>Erase now…</a>
            )}
          </p>
        </article>
      ))}
    </Form>
  );
}
