// A thread has thousands of these, so they are host elements only, with short class names. browser/thread/dom.ts finds
// its way by this markup.
import type { ReactNode } from 'react';
import { paths, permalink } from '@/lib/paths';
import { count } from '@/lib/count';
import type { CommentText, CommentView, MoreLink } from '@/lib/thread/view';
import { Author } from '../ui/author';
import { Prose } from '../ui/prose';
import { Time } from '../ui/time';
import { digestOf } from './digest';

export function Comment({ comment }: { comment: CommentView }): ReactNode {
  const { id, text, replies, more, emphasis } = comment;
  const classes = ['c', text ? text.isNew && 'new' : 'gone', emphasis].filter(Boolean).join(' ');
  return (
    <article id={`c${id}`} className={classes} data-digest={digestOf(comment)}>
      <Header comment={comment} />
      <details open>
        <summary aria-label={text ? `Comment by ${text.author}` : 'Removed comment'} />
        {text && <Prose html={text.html} />}
        <Footer comment={comment} />
        {replies.map((reply) => (
          <Comment key={reply.id} comment={reply} />
        ))}
        {more && <More link={more} />}
      </details>
    </article>
  );
}

export function More({ link }: { link: MoreLink }): ReactNode {
  const replies = count(link.count, 'more reply', 'more replies');
  return (
    <a className="more" href={link.href} data-more={link.kind}>
      {link.kind === 'deeper' ? `Continue this thread: ${replies} →` : replies}
    </a>
  );
}

function Header({ comment }: { comment: CommentView }): ReactNode {
  const { id, text, answers, replyCount } = comment;
  return (
    <header>
      {text ? <Author id={text.authorId} name={text.author} isGuest={text.isGuest} /> : <i>[{comment.placeholder}]</i>}
      {text?.byPostAuthor && <span className="tag accent">author</span>}
      {answers && <span className="to">{`to ${answers}`}</span>}
      {text && (
        <a href={permalink(id)}>
          <Time at={text.createdAt} />
        </a>
      )}
      {text && <Marks id={id} text={text} />}
      {comment.isLocked && <span className="tag">locked</span>}
      {replyCount > 0 && <span className="n">{count(replyCount, 'reply', 'replies')}</span>}
    </header>
  );
}

function Marks({ id, text }: { id: number; text: CommentText }): ReactNode {
  return (
    <>
      {text.isEdited && <a href={paths.commentHistory(id)}>edited</a>}
      {text.score !== 0 && <span className="s">{count(text.score, 'point')}</span>}
      {text.isNew && <span className="tag accent">new</span>}
      {text.isPinned && <span className="tag pin">pinned</span>}
      {text.isPending && <span className="tag warning">waiting for a moderator</span>}
    </>
  );
}

function Footer({ comment: { id, text, can, links } }: { comment: CommentView }): ReactNode {
  return (
    <footer data-vote={text?.vote || undefined}>
      {can.vote && <VoteButton id={id} name="up" isPressed={text?.vote === 1} />}
      {can.downVote && <VoteButton id={id} name="down" isPressed={text?.vote === -1} />}
      {can.reply && (
        <a href={paths.replyToComment(id)} data-form="reply">
          reply
        </a>
      )}
      {can.edit && (
        <a href={paths.editComment(id)} data-form="edit">
          edit
        </a>
      )}
      {can.delete && (
        <a href={paths.deleteComment(id)} data-form="delete">
          delete
        </a>
      )}
      {links.nextNew && <a href={links.nextNew}>next new</a>}
      <span>
        {links.parent && <a href={links.parent}>parent</a>}
        {links.root && <a href={links.root}>root</a>}
        {links.next && <a href={links.next}>next</a>}
        {can.moderate ? (
          <a href={paths.moderateComment(id)}>moderate</a>
        ) : (
          can.flag && <a href={paths.flagComment(id)}>flag</a>
        )}
      </span>
    </footer>
  );
}

/** A pressed button takes the vote back, so that sending the same press twice does no harm. */
function VoteButton({ id, name, isPressed }: { id: number; name: 'up' | 'down'; isPressed: boolean }): ReactNode {
  return (
    <button
      form="vote"
      name={isPressed ? 'unvote' : name}
      value={id}
      className={name}
      aria-label={`Vote ${name}`}
      aria-pressed={isPressed}
    />
  );
}
