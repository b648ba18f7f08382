import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { undoImportAction } from '@/components/transfer/actions';
import { ImportCard } from '@/components/transfer/import-list';
import { Hidden } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { Problem } from '@/components/ui/problem';
import { idOf, type IdProps } from '@/components/ui/route';
import { loadImport } from '@/lib/transfer/import/history';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';

export const generateMetadata = privatePage(() => t('Undo an import'));

export default async function UndoImportPage(props: IdProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const past = await loadImport(viewer, await idOf(props));
  if (!past.ok) return <Problem refusal={past} />;
  return (
    <AdminPage viewer={viewer} section="Import" title={t('Undo an import')}>
      <ImportCard past={past.value} />
      <Form action={undoImportAction}>
        <Hidden name="id" value={past.value.id} />
        {past.value.status !== 'undone' && (
          <p>
            {t(
              'What it added is erased for good, so keep the file if you may want to import it again. What people have written since stays, under placeholders for the comments that they replied to.',
            )}
          </p>
        )}
        <div className="buttons">
          {past.value.status !== 'undone' && <button className="danger">{t('Undo the import')}</button>}
          <a href={paths.adminImport()}>{past.value.status === 'undone' ? t('Back to the imports') : t('Cancel')}</a>
        </div>
      </Form>
    </AdminPage>
  );
}
