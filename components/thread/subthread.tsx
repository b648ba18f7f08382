import type { ReactNode } from 'react';
import type { Actor } from '@/lib/accounts/viewer';
import { count } from '@/lib/count';
import { paths } from '@/lib/paths';
import type { SubthreadPage } from '@/lib/thread/subthread';
import { FollowForm } from '../inbox/follow-form';
import { Slot } from '../ui/slot';
import { NewsLink } from './slots';
import { Thread } from './thread';
import { SortTabs } from './toolbar';

export function Subthread({ viewer, page }: { viewer: Actor; page: SubthreadPage }): ReactNode {
  const { post, options, target, links, ancestorsLeftOut } = page;
  const path = paths.comment(target.id);
  return (
    <>
      <h1 dir="auto" className="small">
        <a href={paths.post(post.id)}>{post.title}</a>
      </h1>
      <div className="aside" id="comments">
        <p>
          This is one comment with its replies{options.filter && ', filtered'}.{' '}
          {ancestorsLeftOut > 0 && `Above those shown here, it has ${count(ancestorsLeftOut, 'more ancestor')}.`}{' '}
          {post.closedNote}
        </p>
        <nav className="meta" aria-label="Around this comment">
          <a href={links.inThread}>View in the whole thread</a>
          {links.parent && <a href={links.parent}>Parent comment</a>}
          {links.root && <a href={links.root}>Root comment</a>}
          <Slot name="news">
            <NewsLink news={page.news} />
          </Slot>
        </nav>
      </div>
      <div className="heading">
        {target.replyCount > 1 && <SortTabs path={path} options={options} />}
        {viewer && <FollowForm target={{ commentId: target.id }} mode={page.following} back={path} />}
      </div>
      <Thread viewer={viewer} page={page} />
    </>
  );
}
