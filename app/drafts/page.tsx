import type { ReactNode } from 'react';
import { AccountTabs } from '@/components/account/account-tabs';
import { viewerOrLogin } from '@/components/account/viewer';
import { PostList } from '@/components/post/post-list';
import { privatePage } from '@/components/site/metadata';
import { Pager } from '@/components/ui/pager';
import { rich } from '@/components/ui/rich';
import type { QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryPage } from '@/lib/core/urls/url';
import { loadDrafts, loadHeldPosts } from '@/lib/posts/list';

export const generateMetadata = privatePage(() => t('Drafts'));

export default async function DraftsPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const [drafts, held] = [await loadDrafts(viewer, queryPage(await searchParams)), await loadHeldPosts(viewer)];
  return (
    <>
      <AccountTabs viewer={viewer} />
      <h1>{t('Drafts')}</h1>
      <p className="quiet">{t('Only its author and the admins can see a draft.')}</p>
      <PostList posts={drafts.items} isPrivate />
      {drafts.items.length === 0 && (
        <p className="empty">
          {rich('No drafts. <a>Start a post</a>, and choose “Save as draft”.', { a: <a href={paths.newPost()} /> })}
        </p>
      )}
      <Pager of={drafts} path={paths.drafts()} />
      {held.length > 0 && <h2>{t('Waiting for a moderator')}</h2>}
      <PostList posts={held} isPrivate />
    </>
  );
}
