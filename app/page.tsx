import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { currentViewer } from '@/components/account/viewer';
import { PostIndex } from '@/components/post/post-index';
import { publicMetadata } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { Done } from '@/components/confirmation/done';
import type { QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryChoice, queryPage } from '@/lib/core/urls/url';
import { loadFrontPage, POST_ORDERS } from '@/lib/posts/list';
import { whyNoPosts } from '@/lib/access/post-permissions';
import { hasTags } from '@/lib/posts/tags/list';

export async function generateMetadata({ searchParams }: QueryProps): Promise<Metadata> {
  const page = queryPage(await searchParams);
  return publicMetadata({ path: paths.home({ page: page > 1 && page }), feed: paths.feed() });
}

export default async function FrontPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [query, viewer, settings] = [await searchParams, await currentViewer(), await siteSettings()];
  const order = queryChoice(query, 'sort', POST_ORDERS) ?? 'new';
  const posts = await loadFrontPage(viewer, order, queryPage(query));
  const canWrite = viewer ? !whyNoPosts(viewer, settings) : settings.postingRole === 'member';
  return (
    <>
      <Done query={query} />
      <div className="heading">
        <h1>{t('Posts')}</h1>
        <p className="buttons">
          {(await hasTags()) && <a href={paths.tags()}>{t('Tags')}</a>}
          {viewer?.kind === 'member' && (
            <a href={paths.saved()}>{t('Saved', { $context: 'link to saved comments' })}</a>
          )}
          {viewer && <a href={paths.drafts()}>{t('Drafts')}</a>}
          {canWrite && (
            <a className="button" href={paths.newPost()}>
              {t('New post')}
            </a>
          )}
        </p>
      </div>
      {settings.description && (
        <p className="quiet" dir="auto">
          {settings.description}
        </p>
      )}
      <PostIndex
        path={paths.home()}
        order={order}
        posts={posts}
        advice={
          canWrite ? <a href={paths.newPost()}>{t('Write one.', { $context: 'a post' })}</a> : t('Come back later.')
        }
      />
    </>
  );
}
