// A thread has thousands of these, so they are host elements only, with short class names. browser/thread/dom.ts finds
// its way by this markup.
import type { ReactNode } from 'react';
import { paths, permalink } from '@/lib/paths';
import { count } from '@/lib/count';
import type { CommentText, CommentView, MoreLink } from '@/lib/thread/view';
import { Author } from '../ui/author';
import { Prose } from '../ui/prose';
import { Time } from '../ui/time';
import { CommentActions } from './comment-actions';
import { digestOf } from './digest';

export function Comment({ comment }: { comment: CommentView }): ReactNode {
  const { id, text, replies, more, emphasis } = comment;
  const classes = ['c', text ? text.isNew && 'new' : 'gone', emphasis].filter(Boolean).join(' ');
  return (
    <article id={`c${id}`} className={classes} data-digest={digestOf(comment)}>
      <Header comment={comment} />
      <details open>
        <summary aria-label={text ? `Comment by ${text.author.name}` : 'Removed comment'} />
        {text && <Text text={text} />}
        <CommentActions comment={comment} />
        {replies.map((reply) => (
          <Comment key={reply.id} comment={reply} />
        ))}
        {more && <More link={more} />}
      </details>
    </article>
  );
}

/** Only a muted member's own text is folded. Other people's replies to it stay in sight. */
function Text({ text: { html, isMuted } }: { text: CommentText }): ReactNode {
  if (!isMuted) return <Prose html={html} />;
  return (
    <div className="b">
      <details className="muted">
        <summary>You have muted this member</summary>
        <Prose html={html} />
      </details>
    </div>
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
  const { id, text, answers, replyCount, links } = comment;
  return (
    <header>
      {text ? <Author person={text.author} /> : <i>[{comment.placeholder}]</i>}
      {text?.byPostAuthor && <span className="tag">author</span>}
      {answers && <a className="to" href={links.parent}>{`to ${answers}`}</a>}
      {text && (
        <a href={permalink(id)}>
          <Time at={text.createdAt} hasBrief />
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
      {text.isNew && <span className="tag accent">new</span>}
      {text.isPinned && <span className="tag pin">pinned</span>}
      {text.isPending && <span className="tag warning">waiting for a moderator</span>}
    </>
  );
}
