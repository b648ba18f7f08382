import type { ReactNode } from 'react';
import { permalink } from '@/lib/address';
import { count } from '@/lib/count';
import type { Notice } from '@/lib/notices/inbox';
import { Card } from '../comment/card';
import { Time } from '../ui/time';

const LEADS = { reply: 'Reply from', mention: 'Mention by', follow: 'You follow this:' };

export function NoticeCard({ notice }: { notice: Notice }): ReactNode {
  const { kind, comment } = notice;
  const unread = notice.readAt === null && <span className="tag accent">unread</span>;
  if (kind === 'removal') return <Removal notice={notice} lead={unread} />;
  if (!comment) return null;
  const lead = (
    <>
      {unread}
      <span>{LEADS[kind]}</span>
    </>
  );
  return (
    <Card comment={comment} lead={lead}>
      <p className="meta">
        <a href={permalink(comment.id)}>see in context</a>
        <a href={`/comments/${comment.id}/reply`}>reply</a>
      </p>
    </Card>
  );
}

function Removal({ notice, lead }: { notice: Notice; lead: ReactNode }): ReactNode {
  const { removedComments, postId, postTitle, reason } = notice;
  const title = <bdi>{postTitle}</bdi>;
  return (
    <article className="card">
      <p className="meta">
        {lead}
        <span>From the moderators</span>
        <Time at={notice.createdAt} />
      </p>
      <p>
        A moderator removed {removedComments > 0 ? `${count(removedComments, 'comment')} of yours` : 'a post of yours'}
        {postTitle && (
          <>
            {removedComments > 0 ? ' in ' : ': '}
            {postId ? <a href={`/posts/${postId}`}>{title}</a> : title}
          </>
        )}
        .{' '}
        {reason ? (
          <>
            Reason: <bdi>{reason}</bdi>
          </>
        ) : (
          'No reason was given.'
        )}
      </p>
    </article>
  );
}
