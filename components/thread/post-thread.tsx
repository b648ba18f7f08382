import type { ReactNode } from 'react';
import type { Actor } from '@/lib/accounts/viewer';
import { withQuery } from '@/lib/url';
import { count } from '@/lib/count';
import { SHOW_ALL_COMMENTS } from '@/lib/limits';
import { viewParameters } from '@/lib/thread/options';
import type { ThreadPage } from '@/lib/thread/page';
import { loginPath } from '../account/viewer';
import { FollowForm } from '../inbox/follow-form';
import { TopLevelForm } from './client/top-level-form';
import { PagedThread } from './paged-thread';
import { FilterForm, NewsLink, SortTabs } from './toolbar';

/** All that is below a post. */
export function PostThread({ viewer, page }: { viewer: Actor; page: ThreadPage }): ReactNode {
  const { post, options, comments } = page;
  const path = `/posts/${post.id}`;
  const showAll = `${withQuery(path, { ...viewParameters(options), show: 'all' })}#comments`;
  return (
    <>
      <div id="comments" className="heading">
        <h2 id="count">{count(post.commentCount, 'comment')}</h2>
        <NewsLink news={page.news} />
        {viewer && post.isPublic && (
          <FollowForm
            target={{ postId: post.id }}
            mode={page.following}
            back={`${path}?sort=${options.sort}#comments`}
          />
        )}
      </div>
      <CommentInvitation viewer={viewer} page={page} />
      {(comments.length > 0 || options.filter) && (
        <div className="toolbar">
          <SortTabs path={path} options={options} />
          <FilterForm path={path} options={options} matchCount={page.matchCount} isSignedIn={viewer !== null} />
        </div>
      )}
      <PagedThread viewer={viewer} page={page} />
      <p className="meta closing">
        {page.isPartial && !options.showAll && (
          <a href={showAll}>
            {post.commentCount > SHOW_ALL_COMMENTS
              ? `Show ${count(SHOW_ALL_COMMENTS, 'comment')} at once`
              : 'Show all on one page'}
          </a>
        )}
        {post.isPublic && <a href={`${path}/feed`}>Comment feed</a>}
        <a href={`${path}/download?format=md`}>Download as Markdown</a>
        <a href={`${path}/download?format=csv`}>Download as CSV</a>
      </p>
    </>
  );
}

function CommentInvitation({ viewer, page: { post } }: { viewer: Actor; page: ThreadPage }): ReactNode {
  if (post.whyNoComment) return <p className="aside">{post.whyNoComment}</p>;
  if (!viewer) {
    return (
      <p className="aside">
        <a href={loginPath()}>Sign in</a> to comment and vote.
      </p>
    );
  }
  return (
    <>
      {post.closedNote && <p className="aside">{post.closedNote} Only moderators can still comment.</p>}
      <TopLevelForm viewerId={viewer.id} postId={post.id} />
    </>
  );
}
