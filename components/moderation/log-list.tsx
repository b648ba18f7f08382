import type { ReactNode } from 'react';
import { postsAndComments } from '@/lib/core/count';
import { formatDateTime } from '@/lib/core/language/format';
import { t } from '@/lib/core/language/translate';
import type { LogLine, NamedComment, NamedPosition, NamedPost } from '@/lib/moderation/read-log';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { Form } from '../form/form';
import { rich } from '../ui/rich';
import { Time } from '../ui/time';
import { undoAction } from './actions';
import { LogAction } from './log-action';
import { anonymous } from '@/lib/access/identity';

function isRemoval({ kind, count, postCount }: LogLine): boolean {
  return kind === 'delete' || kind === 'spam' || kind === 'delete-post' || (kind === 'ban' && count + postCount > 0);
}

/** A deleted post can be read only on its review page. */
function postLink(id: number, isDeleted: boolean): string {
  return isDeleted ? paths.moderatePost(id) : paths.post(id);
}

/** Describes where comments were before or after a move. */
function Position({ of: { postId, postTitle, isPostDeleted, parent } }: { of: NamedPosition }): ReactNode {
  const post = postTitle !== null && (
    <a href={postLink(postId, isPostDeleted)} dir="auto">
      {postTitle}
    </a>
  );
  if (!parent) return post ? rich('at the top level of {post}', { post }) : t('at the top level of a hidden post');
  const a = (
    <a href={parent.deletedPostId ? paths.moderatePost(parent.deletedPostId) : paths.moderateComment(parent.id)} />
  );
  if (!parent.author) {
    return post
      ? rich('under <a>a comment</a> in {post}', { a, post })
      : rich('under <a>a comment</a> in a hidden post', { a });
  }
  const author = <bdi>{parent.author}</bdi>;
  return post
    ? rich('under <a>a comment by {author}</a> in {post}', { a, author, post })
    : rich('under <a>a comment by {author}</a> in a hidden post', { a, author });
}

function beforeAndAfter(before: ReactNode, after: ReactNode): ReactNode {
  return rich('Before: {before}. After: {after}.', { before, after });
}

function TagNames({ names }: { names: string[] }): ReactNode {
  return <bdi>{names.join(', ') || t('no tag')}</bdi>;
}

function PostLine({ post: { id, author, title, isDeleted } }: { post: NamedPost }): ReactNode {
  const link = (
    <a href={postLink(id, isDeleted)} dir="auto">
      {title}
    </a>
  );
  return author
    ? rich('Post by {author}: {title}', { author: <bdi>{author}</bdi>, title: link })
    : rich('Post: {title}', { title: link });
}

function CommentLine({ comment: { id, author, excerpt, deletedPostId } }: { comment: NamedComment }): ReactNode {
  const a = <a href={deletedPostId ? paths.moderatePost(deletedPostId) : paths.moderateComment(id)} />;
  if (!excerpt) return rich('<a>Comment</a> that has been erased', { a });
  return rich('<a>Comment</a> by {author}: {excerpt}', {
    a,
    author: <bdi>{author ?? anonymous()}</bdi>,
    excerpt: <bdi>{excerpt}</bdi>,
  });
}

interface NamedProps {
  posts: NamedPost[];
  comments: NamedComment[];
  morePosts: number;
  moreComments: number;
}

/** A line for each post and comment, and one that counts the rest. */
export function Named({ posts, comments, morePosts, moreComments }: NamedProps): ReactNode {
  return (
    <>
      {posts.map((post) => (
        <p key={post.id} className="in-reply">
          <PostLine post={post} />
        </p>
      ))}
      {comments.map((comment) => (
        <p key={comment.id} className="in-reply">
          <CommentLine comment={comment} />
        </p>
      ))}
      {morePosts + moreComments > 0 && (
        <p className="in-reply">
          {t('Not listed: {postsAndComments}', { postsAndComments: postsAndComments(morePosts, moreComments) })}
        </p>
      )}
    </>
  );
}

function banLength({ until, days }: NonNullable<LogLine['ban']>): string {
  return until === null || days === null
    ? t('The ban is permanent.')
    : t('The ban is for {days, plural, one {# day} other {# days}}, until {time}.', {
        days,
        time: formatDateTime(until),
      });
}

/** The posts, comments and other details of a log entry. */
function Subjects({ entry }: { entry: LogLine }): ReactNode {
  const { kind, posts, comments, move, tags, importedAuthor, ban } = entry;
  const morePosts = kind === 'erase' ? 0 : Math.max(0, entry.postCount - posts.length);
  const moreComments = entry.commentId === null && comments.length > 0 ? Math.max(0, entry.count - comments.length) : 0;
  return (
    <>
      {ban && <p className="in-reply">{banLength(ban)}</p>}
      {tags && (
        <p className="in-reply">{beforeAndAfter(<TagNames names={tags.before} />, <TagNames names={tags.after} />)}</p>
      )}
      {importedAuthor && (
        <p className="in-reply">{rich('Imported under the name {name}', { name: <bdi>{importedAuthor}</bdi> })}</p>
      )}
      <Named posts={posts} comments={comments} morePosts={morePosts} moreComments={moreComments} />
      {move && (
        <p className="in-reply">
          {kind !== 'move' && `${t('Its replies were moved.')} `}
          {beforeAndAfter(<Position of={move.from} />, <Position of={move.to} />)}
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
            <LogAction entry={entry} />{' '}
            {entry.reason && rich('Reason: {reason}', { reason: <bdi>{entry.reason}</bdi> })}
          </p>
          <Subjects entry={entry} />
          <p className="meta">
            <Time at={entry.createdAt} />
            {entry.postId !== null && entry.postTitle !== null && entry.posts[0]?.id !== entry.postId && (
              <a href={postLink(entry.postId, entry.postStatus === 'deleted')} className="on">
                {rich('in {title}', { $context: 'the post that it is in', title: <bdi>{entry.postTitle}</bdi> })}
              </a>
            )}
            {entry.commentId !== null && entry.comments.length === 0 && (
              <a href={paths.moderateComment(entry.commentId)}>{t('the comment', { $context: 'a link to it' })}</a>
            )}
            {entry.memberId !== null && (
              <a href={paths.adminMember(entry.memberId)} dir="auto">
                {entry.member}
              </a>
            )}
          </p>
          <p className="meta actions">
            {entry.undoneAt !== null && (
              <span className="tag">{rich('undone by {name}', { name: <bdi>{entry.undoneBy}</bdi> })}</span>
            )}
            {entry.undoneAt === null && entry.kind !== 'erase' && entry.kind !== 'reset-factors' && (
              <button name="undo" value={entry.id} className="plain">
                {t('Undo')}
              </button>
            )}
            {entry.undoneAt === null && canErase && isRemoval(entry) && (
              <a href={paths.eraseLogEntry(entry.id)}>{t('Erase now…')}</a>
            )}
          </p>
        </article>
      ))}
    </Form>
  );
}
