import type { ReactNode } from 'react';
import { personOf } from '@/lib/accounts/person';
import { paths, permalink } from '@/lib/paths';
import type { CommentCard } from '@/lib/comments/details';
import { Author } from '../ui/author';
import { Prose } from '../ui/prose';
import { Time } from '../ui/time';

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
        {status !== 'visible' && <span className="tag warning">{status}</span>}
        <a href={paths.post(postId)} className="on">
          on <bdi>{postTitle}</bdi>
        </a>
      </p>
      {comment.erasedAt === null ? <Prose html={comment.html} /> : <p className="quiet">The text has been erased.</p>}
      {children}
    </article>
  );
}
