import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { AdminPage } from '@/components/moderation/admin-page';
import { AssignAuthorForm, ImportedAuthorList } from '@/components/moderation/imported-authors';
import { privatePage } from '@/components/site/metadata';
import { Problem } from '@/components/ui/problem';
import { type QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { loadImportedAuthors } from '@/lib/moderation/members/imported-authors';
import { queryPage, queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Imported authors'));

export default async function ImportedAuthorsPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, query] = [await viewerOrLogin(), await searchParams];
  const [find, chosen] = [queryText(query, 'q'), queryText(query, 'name')];
  const authors = await loadImportedAuthors(viewer, chosen || find, queryPage(query));
  if (!authors.ok) return <Problem refusal={authors} />;
  return (
    <AdminPage viewer={viewer} section="Members" title={t('Imported authors')} query={query}>
      {chosen ? (
        <AssignAuthorForm
          name={chosen}
          author={authors.value.items.find(({ name }) => name === chosen)}
          viewer={viewer}
        />
      ) : (
        <ImportedAuthorList authors={authors.value} find={find} />
      )}
    </AdminPage>
  );
}
