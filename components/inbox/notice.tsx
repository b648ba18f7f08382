import type { ReactNode } from 'react';
import { personOf } from '@/lib/access/person';
import { t } from '@/lib/core/language/translate';
import { paths, permalink } from '@/lib/core/urls/paths';
import type { Notice } from '@/lib/accounts/inbox';
import { translatedTitle } from '@/lib/access/visibility';
import { Card } from '../comment/card';
import { Author } from '../ui/author';
import { Time } from '../ui/time';
import { DecisionCard } from './decision-card';

const LEADS = {
  reply: () => t('Reply from', { $context: 'before a name' }),
  mention: () => t('Mention by', { $context: 'before a name' }),
  follow: () => t('You follow this:'),
  watch: () => t('New comment by', { $context: 'before a name' }),
};

export function NoticeCard({ notice }: { notice: Notice }): ReactNode {
  const { kind, comment, decision } = notice;
  const unread = notice.readAt === null && <span className="tag accent">{t('unread', { $context: 'a notice' })}</span>;
  if (kind === 'removal' || kind === 'approval' || kind === 'restore') {
    return decision && <DecisionCard notice={notice} decision={decision} lead={unread} />;
  }
  if (!comment) return notice.commentId === null && <PostCard notice={notice} lead={unread} />;
  const lead = (
    <>
      {unread}
      <span>{LEADS[kind]()}</span>
    </>
  );
  return (
    <Card comment={comment} lead={lead}>
      <p className="meta">
        <a href={permalink(comment.id)}>{t('see in context')}</a>
        {comment.status === 'visible' && (
          <a href={paths.replyToComment(comment.id)}>{t('reply', { $context: 'verb' })}</a>
        )}
        {kind === 'watch' && <a href={paths.moderateComment(comment.id)}>{t('moderate', { $context: 'verb' })}</a>}
      </p>
    </Card>
  );
}

function PostCard({ notice, lead }: { notice: Notice; lead: ReactNode }): ReactNode {
  const { kind, postId, postTitle, createdAt } = notice;
  if (postId === null) return null;
  return (
    <article className="card">
      <p className="meta">
        {lead}
        <span>
          {kind === 'mention'
            ? t('Mention in a post by', { $context: 'before a name' })
            : t('New post by', { $context: 'before a name' })}
        </span>
        <Author person={personOf(notice)} />
        <Time at={createdAt} />
        {kind === 'watch' && <a href={paths.moderatePost(postId)}>{t('moderate', { $context: 'verb' })}</a>}
      </p>
      <p dir="auto">
        <a href={paths.post(postId)}>{postTitle && translatedTitle(postTitle)}</a>
      </p>
    </article>
  );
}
