// One comment or post as a moderator sees it, with the reason that it is in the queue.
import type { ReactNode } from 'react';
import { personOf } from '@/lib/access/person';
import { t } from '@/lib/core/language/translate';
import { excerpt } from '@/lib/text/html/plain-text';
import { translatedHoldReason } from '@/lib/spam/hold-reasons';
import { VERDICTS, type Verdict } from '@/lib/moderation/judge';
import { NOT_REMOVED } from '@/lib/moderation-log/record';
import type { PostReviewItem, ReviewItem } from '@/lib/moderation/review';
import { paths } from '@/lib/core/urls/paths';
import { translatedTitle } from '@/lib/access/visibility';
import { tagsIn } from '@/lib/posts/tags/names';
import { Card } from '../comment/card';
import { Author } from '../ui/author';
import { Choice } from '../form/fields';
import { Prose } from '../ui/prose';
import { rich } from '../ui/rich';
import { Time } from '../ui/time';
import { anonymous } from '@/lib/access/identity';

/** A longer post is shown as an excerpt, with a link to its page. */
const MAX_UNCUT_LENGTH = 5_000;

export function ReviewCard({ item, isSelectable }: { item: ReviewItem; isSelectable?: boolean }): ReactNode {
  const { card, parent, flags } = item;
  const { id, status } = card;
  const isNotRemoved = NOT_REMOVED.includes(status);
  const tick = isSelectable && isNotRemoved && (
    <Tick name={id} label={t('Select the comment by {author}', { author: card.author ?? anonymous() })} />
  );
  return (
    <Card comment={card} lead={tick} href={isNotRemoved ? undefined : paths.moderateComment(id)}>
      {parent && (
        <p className="in-reply">
          {rich('In reply to {author}: {excerpt}', {
            author: <bdi>{parent.author ?? anonymous()}</bdi>,
            excerpt: <bdi>{excerpt(parent.html, 300) || t('[erased]')}</bdi>,
          })}
        </p>
      )}
      <Why {...item} />
      {item.bringsTitle && (
        <p className="why">
          {rich('Approving it also publishes the title that it came with: {title}', {
            title: <bdi>{translatedTitle(card.postTitle)}</bdi>,
          })}
        </p>
      )}
      {isSelectable && (
        <p className="meta actions">
          <Revision kind="comment" of={card} />
          {isNotRemoved && <Verdicts name={id} isWaiting={status === 'pending' || flags.length > 0} />}
          <a href={paths.moderateComment(id)}>
            {isNotRemoved ? t('more', { $context: 'more actions' }) : t('restore or erase')}
          </a>
          {card.authorId !== null && <a href={paths.adminMember(card.authorId)}>{t('manage author')}</a>}
        </p>
      )}
    </Card>
  );
}

/** A post's identifier in the review form. The prefix distinguishes it from a comment with the same id. */
export function formName({ id }: { id: number }): string {
  return `post-${id}`;
}

export function PostReviewCard({ post, isSelectable }: { post: PostReviewItem; isSelectable?: boolean }): ReactNode {
  const { id, title, html, url, authorId, author, commentCount } = post;
  return (
    <article className="card">
      <p className="meta">
        {isSelectable && <Tick name={formName(post)} label={t('Select the post “{title}”', { title })} />}
        <span className="tag">{t('post', { $context: 'noun' })}</span>
        {author !== null && <Author person={personOf(post)} />}
        <Time at={post.createdAt} />
        {url && (
          <span className="on" translate="no">
            {url}
          </span>
        )}
      </p>
      <h2 dir="auto">
        <a href={paths.post(id)}>{title}</a>
      </h2>
      {html.length > MAX_UNCUT_LENGTH ? (
        <p dir="auto">
          {excerpt(html, 1_000)} <a href={paths.post(id)}>{t('Read it all')}</a>
        </p>
      ) : (
        html && <Prose html={html} />
      )}
      {post.tagList && (
        <p className="quiet">{rich('Tags: {tags}', { tags: <bdi>{tagsIn(post.tagList).join(', ')}</bdi> })}</p>
      )}
      <Why {...post} />
      <p className="meta actions">
        <Revision kind="post" of={post} />
        <Verdicts name={formName(post)} isWaiting={post.holdReason !== null || post.flags.length > 0} />
        {post.holdReason === null && <a href={paths.replyToPost(id)}>{t('reply', { $context: 'verb' })}</a>}
        {commentCount > 0 && (
          <a href={paths.deletePost(id)}>
            {t('delete with its {count, plural, one {# comment} other {# comments}}…', { count: commentCount })}
          </a>
        )}
        {authorId !== null && <a href={paths.adminMember(authorId)}>{t('manage author')}</a>}
      </p>
    </article>
  );
}

/** Sends the revision that the moderator saw, so that a text edited since then is not approved. */
export function Revision({ kind, of }: { kind: 'comment' | 'post'; of: { id: number; revision: number } }): ReactNode {
  return <input type="hidden" name={`revision-${kind}-${of.id}`} value={of.revision} />;
}

function Tick({ name, label }: { name: number | string; label: string }): ReactNode {
  return (
    <Choice name="ids" value={name}>
      <span className="unseen">{label}</span>
    </Choice>
  );
}

function Why({ holdReason, flags }: Pick<ReviewItem, 'holdReason' | 'flags'>): ReactNode {
  return (
    <>
      {holdReason && <p className="why">{t('Held: {reason}', { reason: translatedHoldReason(holdReason) })}</p>}
      {flags.map(({ member, reason }) => (
        <p key={member} className="why">
          {rich('Flagged by {member}: {reason}', { member: <bdi>{member}</bdi>, reason: <bdi>{reason}</bdi> })}
        </p>
      ))}
    </>
  );
}

function Verdicts({ name, isWaiting }: { name: number | string; isWaiting: boolean }): ReactNode {
  const labels: Record<Verdict, string> = {
    approve: t('approve', { $context: 'verb' }),
    spam: t('spam', { $context: 'button: mark as spam' }),
    delete: t('delete', { $context: 'verb' }),
  };
  return VERDICTS.filter((verdict) => isWaiting || verdict !== 'approve').map((verdict) => (
    <button key={verdict} name={verdict} value={name} className={verdict === 'approve' ? undefined : 'plain'}>
      {labels[verdict]}
    </button>
  ));
}
