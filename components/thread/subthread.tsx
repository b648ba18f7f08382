import type { ReactNode } from 'react';
import type { Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { viewParameters } from '@/lib/thread/options';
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
        <a href={paths.post(post.id, { sort: viewParameters(options).sort })}>{post.title}</a>
      </h1>
      <div className="aside" id="comments">
        <p>
          {options.filter
            ? t('This is one comment with its replies, filtered.')
            : t('This is one comment with its replies.')}{' '}
          {ancestorsLeftOut > 0 &&
            t('Above those shown here, it has {count, plural, one {# more ancestor} other {# more ancestors}}.', {
              count: ancestorsLeftOut,
            })}{' '}
          {post.closedNote}
        </p>
        <nav className="meta" aria-label={t('Around this comment')}>
          <a href={links.inThread}>{t('View in the whole thread')}</a>
          {links.parent && <a href={links.parent}>{t('Parent comment')}</a>}
          {links.root && <a href={links.root}>{t('Root comment')}</a>}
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
