import type { ReactNode } from 'react';
import { paths } from '@/lib/paths';
import { utc } from '@/lib/time';
import type { PostView } from '@/lib/thread/post-view';
import { Author } from '../ui/author';
import { Prose } from '../ui/prose';
import { Time } from '../ui/time';

export function Post({ post }: { post: PostView }): ReactNode {
  const { id, url, can } = post;
  return (
    <article className="post">
      <h1 dir="auto">{post.title}</h1>
      <p className="meta">
        {post.isDraft && <span className="tag warning">draft</span>}
        {post.textStatus === 'pending' && <span className="tag warning">waiting for a moderator</span>}
        {post.author !== null && <Author id={post.authorId} name={post.author} />}
        <Time at={post.createdAt} />
        {post.editedAt !== null && <span title={utc(post.editedAt)}>edited</span>}
        {url && URL.canParse(url) && (
          <a href={url} rel="nofollow ugc">
            original at {new URL(url).hostname}
          </a>
        )}
        {can.edit && <a href={paths.editPost(id)}>edit post</a>}
        {can.delete && <a href={paths.deletePost(id)}>delete {post.textStatus === 'deleted' ? 'thread' : 'post'}</a>}
        {can.flag && !can.moderate && <a href={paths.flagPost(id)}>flag post</a>}
        {can.moderate && post.textStatus !== 'deleted' && !post.isDraft && (
          <a href={paths.moderatePost(id)}>review post</a>
        )}
        {can.moderate && <a href={paths.lockPost(id)}>{post.isLocked ? 'unlock' : 'lock'} thread</a>}
      </p>
      {post.textStatus === 'deleted' && <p className="quiet">The post has been deleted. Its thread stays.</p>}
      {post.isHidden && post.textStatus === 'pending' && (
        <p className="quiet">The title and text will show once a moderator has approved them.</p>
      )}
      {post.html && <Prose html={post.html} />}
    </article>
  );
}
