import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { changeTagAction } from '@/components/tags/actions';
import { TagList } from '@/components/tags/tag-list';
import { Input } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { Forbidden } from '@/components/ui/problem';
import { type QueryProps } from '@/components/ui/route';
import { isModerator } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { loadTags } from '@/lib/posts/tags/list';
import { queryPage, queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Tags'));

export default async function ManageTagsPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, query] = [await viewerOrLogin(), await searchParams];
  if (!isModerator(viewer)) return <Forbidden message={t('Only moderators can rename tags.')} />;
  const [tags, chosen] = [await loadTags(queryPage(query)), queryText(query, 'tag')];
  return (
    <AdminPage viewer={viewer} section="Tags" query={query}>
      <p className="quiet">
        {t(
          'Choose a tag below, and give it a new name. If that name is a tag already, the two are merged. The old name goes on leading to the new one, and the log can undo it.',
        )}
      </p>
      <Form action={changeTagAction}>
        <div className="inline-fields">
          <Input
            name="from"
            label={t('Tag', { $context: 'noun' })}
            defaultValue={chosen}
            list="tag-names"
            autoComplete="off"
            required
          />
          <Input name="to" label={t('New name')} list="tag-names" autoComplete="off" autoFocus={chosen !== ''} />
          <button>{t('Rename or merge')}</button>
          <button name="remove" value="1" className="link">
            {t('Remove from all posts')}
          </button>
        </div>
      </Form>
      <datalist id="tag-names">
        {tags.items.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      <TagList
        tags={{ ...tags, items: tags.items.toSorted((a, b) => a.name.localeCompare(b.name)) }}
        path={paths.adminTags()}
        hrefOf={(tag) => paths.adminTags({ tag, page: tags.page > 1 && tags.page })}
      />
    </AdminPage>
  );
}
