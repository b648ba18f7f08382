// A thread has thousands of these, so they are host elements only, with short class names. browser/thread/dom.ts
// depends on this markup.
import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { paths, permalink } from '@/lib/core/urls/paths';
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
        <summary aria-label={text ? t('Comment by {name}', { name: text.author.name }) : t('Removed comment')} />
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
        <summary>{t('You have muted this member')}</summary>
        <Prose html={html} />
      </details>
    </div>
  );
}

export function More({ link: { kind, count, href } }: { link: MoreLink }): ReactNode {
  return (
    <a className="more" href={href} data-more={kind}>
      {kind === 'deeper'
        ? t('Continue this thread: {count, plural, one {# more reply} other {# more replies}} →', { count })
        : t('{count, plural, one {# more reply} other {# more replies}}', { count })}
    </a>
  );
}

function Header({ comment }: { comment: CommentView }): ReactNode {
  const { id, text, answers, replyCount, links } = comment;
  return (
    <header>
      {text ? (
        <Author person={text.author} />
      ) : (
        <i>{comment.placeholder === 'deleted' ? t('[deleted]') : t('[hidden]')}</i>
      )}
      {text?.byPostAuthor && (
        <span className="tag">{t('author', { $context: 'mark in a comment’s header: wrote the post' })}</span>
      )}
      {answers && (
        <a className="to" href={links.parent}>
          {t('to {name}', { name: answers, $context: 'in a comment’s header: whom it answers' })}
        </a>
      )}
      {text && (
        <a href={permalink(id)}>
          <Time at={text.createdAt} hasBrief />
        </a>
      )}
      {text && <Marks id={id} text={text} />}
      {comment.isLocked && <span className="tag">{t('locked', { $context: 'mark in a comment’s header' })}</span>}
      {replyCount > 0 && (
        <span className="n">
          {t('{count, plural, one {# reply hidden} other {# replies hidden}}', { count: replyCount })}
        </span>
      )}
    </header>
  );
}

function Marks({ id, text }: { id: number; text: CommentText }): ReactNode {
  return (
    <>
      {text.isEdited && (
        <a href={paths.commentHistory(id)}>{t('edited', { $context: 'mark in a comment’s header' })}</a>
      )}
      {text.isNew && <span className="tag accent">{t('new', { $context: 'mark in a comment’s header' })}</span>}
      {text.isPinned && <span className="tag pin">{t('pinned', { $context: 'mark in a comment’s header' })}</span>}
      {text.isPending && <span className="tag warning">{t('waiting for a moderator')}</span>}
      {text.isHeldForImage && <span>{t('Images from new members are checked first.')}</span>}
    </>
  );
}
