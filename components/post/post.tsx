import type { ReactNode } from 'react';
import { formatDateTime } from '@/lib/core/language/format';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import type { PostView } from '@/lib/thread/post-view';
import { Author } from '../ui/author';
import { Menu } from '../ui/menu';
import { Prose } from '../ui/prose';
import { Time } from '../ui/time';
import { TagLinks } from './tag-links';

export function Post({ post }: { post: PostView }): ReactNode {
  const { id, url, can } = post;
  return (
    <article className="post">
      <h1 dir="auto">{post.title}</h1>
      <div className="meta">
        {post.isDraft && <span className="tag warning">{t('draft', { $context: 'noun' })}</span>}
        {post.textStatus === 'pending' && <span className="tag warning">{t('waiting for a moderator')}</span>}
        {post.author && <Author person={post.author} />}
        {post.isPinned && <span className="tag accent">{t('pinned', { $context: 'a post' })}</span>}
        <Time at={post.createdAt} />
        {post.editedAt !== null && (
          <span title={formatDateTime(post.editedAt)}>{t('edited', { $context: 'a post' })}</span>
        )}
        {url && (
          <a href={url} rel="nofollow ugc">
            {t('original at {host}', { host: new URL(url).hostname })}
          </a>
        )}
        {can.edit && <a href={paths.editPost(id)}>{t('edit post')}</a>}
        {(can.delete || can.flag || can.moderate) && <PostMenu post={post} />}
      </div>
      {post.textStatus === 'deleted' && <p className="quiet">{t('The post has been deleted. Its thread stays.')}</p>}
      {post.isHidden && post.textStatus === 'pending' && (
        <p className="quiet">{t('The title and text will show once a moderator has approved them.')}</p>
      )}
      {post.isHeldForImage && <p className="quiet">{t('Images from new members are checked first.')}</p>}
      {post.html && <Prose html={post.html} />}
      {post.tags.length > 0 && (
        <p className="meta tags">
          <TagLinks tags={post.tags} arePublic={post.isPublic && post.textStatus === 'visible'} />
        </p>
      )}
    </article>
  );
}

function PostMenu({ post: { id, can, textStatus, isDraft, isPinned, isLocked } }: { post: PostView }): ReactNode {
  const isReviewable = can.moderate && textStatus !== 'deleted' && !isDraft;
  return (
    <Menu id="post-menu" label={t('More actions on the post')}>
      {can.moderate && (isPinned || isReviewable) && (
        <a href={paths.pinPost(id)}>{isPinned ? t('unpin post') : t('pin post')}</a>
      )}
      {isReviewable && <a href={paths.tagPost(id)}>{t('edit tags')}</a>}
      {isReviewable && <a href={paths.moderatePost(id)}>{t('review post')}</a>}
      {can.moderate && <a href={paths.lockPost(id)}>{isLocked ? t('unlock thread') : t('lock thread')}</a>}
      {can.flag && !can.moderate && <a href={paths.flagPost(id)}>{t('flag post')}</a>}
      {can.delete && (
        <a href={paths.deletePost(id)}>{textStatus === 'deleted' ? t('delete thread') : t('delete post')}</a>
      )}
    </Menu>
  );
}
