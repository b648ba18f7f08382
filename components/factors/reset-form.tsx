import type { ReactNode } from 'react';
import type { Viewer } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { OwnerConfirmation } from '../account/owner-confirmation';
import { Hidden } from '../form/fields';
import { Form } from '../form/form';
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
