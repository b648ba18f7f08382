import type { ReactNode } from 'react';
import { changeEmailAction } from '@/components/account/actions';
import { EmailField } from '@/components/account/credential-fields';
import { OwnerConfirmation } from '@/components/account/owner-confirmation';
import { viewerOrLogin } from '@/components/account/viewer';
import { privatePage } from '@/components/site/metadata';
import { Form } from '@/components/form/form';
import { SubmitOrCancel } from '@/components/form/submit-or-cancel';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';

export const generateMetadata = privatePage(() => t('Change your email address'));

export default async function ChangeEmailPage(): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  return (
    <div className="narrow">
      <h1>{t('Change your email address')}</h1>
      <Form action={changeEmailAction}>
        <EmailField />
        <OwnerConfirmation viewer={viewer} />
        <SubmitOrCancel back={paths.account()}>{t('Change email address')}</SubmitOrCancel>
      </Form>
    </div>
  );
}
