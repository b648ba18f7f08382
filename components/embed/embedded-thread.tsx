import type { ReactNode } from 'react';
import type { Actor } from '@/lib/access/viewer';
import type { Article } from '@/lib/embed/page';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import type { ThreadPage } from '@/lib/thread/page';
import { ReplyForm } from '../comment/comment-forms';
import { CountHeading } from '../thread/slots';
import { Thread } from '../thread/thread';
import { SortTabs } from '../thread/toolbar';
import { FrameAccount } from './frame-account';

interface Props {
  viewer: Actor;
  article: Article;
  /** Missing until the article has its first comment. */
  page?: ThreadPage;
}

/** With a thread, the page says nothing of the article, so one cached copy serves every URL that finds that thread. */
export function EmbeddedThread({ viewer, article, page }: Props): ReactNode {
  const post = page?.post;
  return (
    <>
      <div id="comments" className="heading">
        <CountHeading number={post?.commentCount ?? 0} news={page?.news} />
        {post && (
          <p className="buttons meta">
            <a href={paths.post(post.id)} target="_top">
              {t('Open on its own page')}
            </a>
          </p>
        )}
      </div>
      <FrameAccount viewer={viewer} />
      {post?.whyNoComment ? (
        <p className="aside">{post.whyNoComment}</p>
      ) : (
        <ReplyForm viewer={viewer} postId={post?.id} article={post ? undefined : article} />
      )}
      {page && page.comments.length > 1 && (
        <div className="toolbar" data-view>
          <SortTabs path={paths.post(page.post.id)} options={page.options} />
        </div>
      )}
      {page && <Thread viewer={viewer} page={page} />}
    </>
  );
}
