import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { currentViewer } from '@/components/account/viewer';
import { publicMetadata } from '@/components/site/metadata';
import { TagList } from '@/components/tags/tag-list';
import { type QueryProps } from '@/components/ui/route';
import { isModerator } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { loadTags } from '@/lib/posts/tags/list';
import { queryPage } from '@/lib/core/urls/url';

export function generateMetadata(): Promise<Metadata> {
  return publicMetadata({ title: t('Tags'), path: paths.tags() });
}

export default async function TagsPage({ searchParams }: QueryProps): Promise<ReactNode> {
  return (
    <>
      <div className="heading">
        <h1>{t('Tags')}</h1>
        {isModerator(await currentViewer()) && (
          <p className="buttons">
            <a href={paths.adminTags()}>{t('Rename or merge')}</a>
          </p>
        )}
      </div>
      <TagList
        tags={await loadTags(queryPage(await searchParams))}
        path={paths.tags()}
        hrefOf={(name) => paths.tag(name)}
      />
    </>
  );
}
