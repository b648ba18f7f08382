import type { ReactNode } from 'react';
import type { Viewer } from '@/lib/accounts/viewer';
import { t } from '@/lib/language/translate';
import { OwnerConfirmation } from '../account/owner-confirmation';
import { Hidden } from '../ui/fields';
import { Form } from '../ui/form';
import { resetFactorsAction } from './actions';

export function ResetFactorsForm({ viewer, memberId }: { viewer: Viewer; memberId: number }): ReactNode {
  return (
    <Form action={resetFactorsAction} className="narrow">
      <h2>{t('Lost second factor')}</h2>
      <p>
        {t(
          'Make sure that it is really the member who asks. Their password alone will then sign them in. This cannot be undone.',
        )}
      </p>
      <Hidden name="id" value={memberId} />
      <OwnerConfirmation viewer={viewer} hint={t('Your own.', { $context: 'password' })} />
      <button className="danger">{t('Remove their second factors')}</button>
    </Form>
  );
}
