import type { ReactNode } from 'react';
import { paths, permalink } from '@/lib/paths';
import { count, postsAndComments } from '@/lib/count';
import type { Decision, Notice } from '@/lib/notices/inbox';
import { Card } from '../comment/card';
import { Time } from '../ui/time';

const LEADS = { reply: 'Reply from', mention: 'Mention by', follow: 'You follow this:', watch: 'New comment by' };

export function NoticeCard({ notice }: { notice: Notice }): ReactNode {
  const { kind, comment, decision } = notice;
  const unread = notice.readAt === null && <span className="tag accent">unread</span>;
  if (kind === 'removal' || kind === 'approval') {
    return decision && <DecisionCard notice={notice} decision={decision} lead={unread} />;
  }
  if (!comment) return notice.commentId === null && <PostCard notice={notice} lead={unread} />;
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
        {comment.status === 'visible' && <a href={paths.replyToComment(comment.id)}>reply</a>}
        {kind === 'watch' && <a href={paths.moderateComment(comment.id)}>moderate</a>}
      </p>
    </Card>
  );
}

function PostCard({
  notice: { kind, postId, postTitle, createdAt },
  lead,
}: {
  notice: Notice;
  lead: ReactNode;
}): ReactNode {
  if (postId === null) return null;
  return (
    <article className="card">
      <p className="meta">
        {lead}
        <span>{kind === 'mention' ? 'Mention in a post' : 'New post'}</span>
        <Time at={createdAt} />
        {kind === 'watch' && <a href={paths.moderatePost(postId)}>moderate</a>}
      </p>
      <p dir="auto">
        <a href={paths.post(postId)}>{postTitle}</a>
      </p>
    </article>
  );
}

function DecisionCard({ notice, decision, lead }: { notice: Notice; decision: Decision; lead: ReactNode }): ReactNode {
  const { kind, postId, postTitle } = notice;
  const { ownComments, ownPosts, firstPostId, firstCommentId, threadComments, reason } = decision;
  const title = <bdi>{postTitle}</bdi>;
  return (
    <article className="card">
      <p className="meta">
        {lead}
        <span>From the moderators</span>
        <Time at={notice.createdAt} />
      </p>
      <p>
        A moderator {kind === 'approval' ? 'approved' : 'removed'}{' '}
        {/* Erased posts and comments have no author any more, so they cannot be counted. */}
        {ownPosts + ownComments > 0 ? postsAndComments(ownPosts, ownComments) : 'something'}{' '}
        {decision.isAboutProfile ? 'from your profile' : 'of yours'}
        {postTitle && (
          <>
            {ownPosts > 0 ? ': ' : ' in '}
            {postId ? <a href={paths.post(postId)}>{title}</a> : title}
          </>
        )}
        .{' '}
        {threadComments > 0 &&
          `${count(threadComments, 'more comment')} went with the ${ownPosts > 1 ? 'posts' : 'post'}. `}
        {kind === 'approval' ? (
          <a href={firstPostId ? paths.post(firstPostId) : permalink(firstCommentId ?? 0)}>See it</a>
        ) : reason ? (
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
