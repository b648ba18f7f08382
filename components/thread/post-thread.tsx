import type { ReactNode } from 'react';
import type { Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { MAX_SHOW_ALL_COMMENTS } from '@/lib/core/limits';
import { paths } from '@/lib/core/urls/paths';
import { viewParameters } from '@/lib/thread/options';
import type { ThreadPage } from '@/lib/thread/page';
import { ReplyForm } from '../comment/comment-forms';
import { FollowForm } from '../inbox/follow-form';
import { CountHeading } from './slots';
import { Thread } from './thread';
import { Toolbar } from './thread-parts';

/** Renders everything below a post: the comment form, the toolbar and the thread. */
export function PostThread({ viewer, page }: { viewer: Actor; page: ThreadPage }): ReactNode {
  const { post, options, comments } = page;
  const showAll = `${paths.post(post.id, { ...viewParameters(options), show: 'all' })}#comments`;
  return (
    <>
      <div id="comments" className="heading">
        <CountHeading number={post.commentCount} news={page.news} />
        {viewer && post.isPublic && (
          <FollowForm
            target={{ postId: post.id }}
            mode={page.following}
            back={`${paths.post(post.id, { sort: options.sort })}#comments`}
          />
        )}
      </div>
      <CommentInvitation viewer={viewer} page={page} />
      {(comments.length > 0 || options.filter) && (
        <Toolbar
          path={paths.post(post.id)}
          options={options}
          matchCount={page.matchCount}
          isSignedIn={viewer !== null}
        />
      )}
      <Thread viewer={viewer} page={page} />
      <p className="meta closing">
        {page.isPartial && !options.showAll && (
          <a href={showAll}>
            {post.commentCount > MAX_SHOW_ALL_COMMENTS
              ? t('Show {count, plural, one {# comment} other {# comments}} at once', { count: MAX_SHOW_ALL_COMMENTS })
              : t('Show all on one page')}
          </a>
        )}
        {post.isPublic && <a href={paths.postFeed(post.id)}>{t('Comment feed')}</a>}
        <a href={paths.downloadThread(post.id, { format: 'md' })}>{t('Download as Markdown')}</a>
        <a href={paths.downloadThread(post.id, { format: 'csv' })}>{t('Download as CSV')}</a>
      </p>
    </>
  );
}

function CommentInvitation({ viewer, page: { post } }: { viewer: Actor; page: ThreadPage }): ReactNode {
  if (post.whyNoComment) return <p className="aside">{post.whyNoComment}</p>;
  return (
    <>
      {post.closedNote && (
        <p className="aside">
          {post.closedNote} {t('Only moderators can still comment.')}
        </p>
      )}
      <ReplyForm viewer={viewer} postId={post.id} />
    </>
  );
}
