import type { ReactNode } from 'react';
import { deleteAccountAction } from '@/components/account/actions';
import { OwnerConfirmation } from '@/components/account/owner-confirmation';
import { viewerOrLogin } from '@/components/account/viewer';
import { privatePage } from '@/components/site/metadata';
import { Form } from '@/components/form/form';
import { SubmitOrCancel } from '@/components/form/submit-or-cancel';
import { rich } from '@/components/ui/rich';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';

export const generateMetadata = privatePage(() => t('Delete your account'));

export default async function DeleteAccountPage(): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  return (
    <div className="narrow">
      <h1>{t('Delete your account')}</h1>
      <p>
        {rich(
          'Your name, your email address and all that you wrote are erased at once, and cannot be brought back. A placeholder stays where other people replied. You may want to <link>download your data</link> first.',
          { link: <a href={paths.downloadAccount()} /> },
        )}
      </p>
      <Form action={deleteAccountAction}>
        <OwnerConfirmation viewer={viewer} />
        <SubmitOrCancel className="danger" back={paths.account()}>
          {t('Delete my account')}
        </SubmitOrCancel>
      </Form>
    </div>
  );
}
