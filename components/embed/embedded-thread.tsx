import type { ReactNode } from 'react';
import type { Actor } from '@/lib/accounts/viewer';
import { withQuery } from '@/lib/url';
import { count } from '@/lib/count';
import type { Article } from '@/lib/embed/page';
import type { ThreadPage } from '@/lib/thread/page';
import { TopLevelForm } from '../thread/client/top-level-form';
import { PagedThread } from '../thread/paged-thread';
import { NewsLink, SortTabs } from '../thread/toolbar';
import { FrameBridge } from './frame-bridge';

interface Props {
  /** Null too when the browser withholds cookies from the frame. */
  viewer: Actor;
  article: Article;
  /** The address to return to after writing on Thicket's own page. */
  back: string;
  /** Missing until the article has its first comment. */
  page?: ThreadPage;
}

export function EmbeddedThread({ viewer, article, back, page }: Props): ReactNode {
  const post = page?.post;
  const writeElsewhere = post ? `/posts/${post.id}/reply` : withQuery('/embed/reply', { ...article });
  return (
    <>
      <div id="comments" className="heading">
        <h2 id="count">{count(post?.commentCount ?? 0, 'comment')}</h2>
        <NewsLink news={page?.news} />
        {post && (
          <p className="buttons meta">
            <a href={`/posts/${post.id}`}>Open on its own page</a>
          </p>
        )}
      </div>
      {post?.whyNoComment ? (
        <p className="aside">{post.whyNoComment}</p>
      ) : viewer && post ? (
        <TopLevelForm viewerId={viewer.id} postId={post.id} />
      ) : (
        <p className="buttons">
          <a className="button" href={writeElsewhere}>
            {post?.commentCount ? 'Add a comment' : 'Write the first comment'}
          </a>
        </p>
      )}
      {page && page.comments.length > 1 && (
        <div className="toolbar">
          <SortTabs path={`/posts/${page.post.id}`} options={page.options} />
        </div>
      )}
      {page && <PagedThread viewer={viewer} page={page} />}
      <FrameBridge postId={post?.id} back={back} />
    </>
  );
}
