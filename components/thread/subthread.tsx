import type { ReactNode } from 'react';
import type { Actor } from '@/lib/accounts/viewer';
import { count } from '@/lib/count';
import type { SubthreadPage } from '@/lib/thread/subthread';
import { FollowForm } from '../inbox/follow-form';
import { Thread } from './thread';
import { NewsLink, SortTabs } from './toolbar';

export function Subthread({ viewer, page }: { viewer: Actor; page: SubthreadPage }): ReactNode {
  const { post, options, target, links, earlier, ancestorsLeftOut } = page;
  const path = `/comments/${target.id}`;
  return (
    <>
      <h1 dir="auto" className="small">
        <a href={`/posts/${post.id}`}>{post.title}</a>
      </h1>
      <div className="aside" id="comments">
        <p>
          This is one comment with its replies{options.filter && ', filtered'}.{' '}
          {ancestorsLeftOut > 0 && `Above those shown here, it has ${count(ancestorsLeftOut, 'more ancestor')}.`}{' '}
          {post.closedNote}
        </p>
        <nav className="meta" aria-label="Around this comment">
          <a href={links.place}>View in the whole thread</a>
          {links.parent && <a href={links.parent}>Parent comment</a>}
          {links.root && <a href={links.root}>Root comment</a>}
          <NewsLink news={page.news} />
        </nav>
      </div>
      <div className="heading">
        {target.replyCount > 1 && <SortTabs path={path} options={options} />}
        {viewer && <FollowForm target={{ commentId: target.id }} mode={page.following} back={path} />}
      </div>
      {earlier && (
        <a className="more page" href={earlier.href}>
          ← {count(earlier.count, 'earlier reply', 'earlier replies')}
        </a>
      )}
      <Thread viewer={viewer} post={post} options={options} comments={page.comments} targetId={target.id} />
    </>
  );
}
