import type { ReactNode } from 'react';
import { personOf } from '@/lib/access/person';
import { t } from '@/lib/core/language/translate';
import { paths, permalink } from '@/lib/core/urls/paths';
import type { CommentCard } from '@/lib/comments/details';
import { translatedTitle } from '@/lib/access/visibility';
import { Author } from '../ui/author';
import { Prose } from '../ui/prose';
import { rich } from '../ui/rich';
import { Time } from '../ui/time';
import { statusName } from './status-name';

interface Props {
  comment: CommentCard;
  /** Where its time links to. */
  href?: string;
  /** Shown before the author. */
  lead?: ReactNode;
  children?: ReactNode;
}

/** A comment outside its thread. */
export function Card({ comment, href = permalink(comment.id), lead, children }: Props): ReactNode {
  const { status, postId, postTitle } = comment;
  return (
    <article className="card">
      <p className="meta">
        {lead}
        {comment.erasedAt === null && <Author person={personOf(comment)} />}
        <a href={href}>
          <Time at={comment.createdAt} />
        </a>
        {status !== 'visible' && <span className="tag warning">{statusName(status)}</span>}
        <a href={paths.post(postId)} className="on">
          {rich('on {title}', {
            title: <bdi>{translatedTitle(postTitle)}</bdi>,
            $context: 'the post that a comment is on',
          })}
        </a>
      </p>
      {comment.erasedAt === null ? (
        <Prose html={comment.html} />
      ) : (
        <p className="quiet">{t('The text has been erased.')}</p>
      )}
      {children}
    </article>
  );
}
