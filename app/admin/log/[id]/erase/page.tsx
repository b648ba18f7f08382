import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { eraseRemovalAction } from '@/components/moderation/actions';
import { ErasureList } from '@/components/moderation/erasure-list';
import { Choice, Hidden } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { SubmitOrCancel } from '@/components/form/submit-or-cancel';
import { Forbidden, Problem } from '@/components/ui/problem';
import { idOf, type IdProps } from '@/components/ui/route';
import { isAdmin } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { previewErasure } from '@/lib/moderation/erase';
import { paths } from '@/lib/core/urls/paths';

export const generateMetadata = privatePage(() => t('Erase for good'));

export default async function ErasePage(props: IdProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  if (!isAdmin(viewer)) return <Forbidden message={t('Only admins can erase text.')} />;
  const id = await idOf(props);
  const erasure = await previewErasure(viewer, id);
  if (!erasure.ok) return <Problem refusal={erasure} />;
  return (
    <AdminPage viewer={viewer} section="Log" title={t('Erase for good')}>
      <p>
        {t('The text that this action removed is erased now, with its revisions and its words in the search index.')}
      </p>
      <ErasureList erasure={erasure.value} />
      <Form action={eraseRemovalAction}>
        <Hidden name="id" value={id} />
        <input type="hidden" name="checksum" value={erasure.value.checksum} />
        <Choice name="sure">{t('I understand that it cannot be brought back.')}</Choice>
        <SubmitOrCancel className="danger" back={paths.adminLog()}>
          {t('Erase now')}
        </SubmitOrCancel>
      </Form>
    </AdminPage>
  );
}
