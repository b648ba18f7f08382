import type { ReactNode } from 'react';
import { resetPasswordAction } from '@/components/account/actions';
import { ClaimWarning } from '@/components/account/claim-warning';
import { NewPasswordField } from '@/components/account/credential-fields';
import { privatePage } from '@/components/site/metadata';
import { Hidden } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { NotFound } from '@/components/ui/problem';
import { isAnsweringForm, type QueryProps } from '@/components/ui/route';
import { deadLink, isLiveLink } from '@/lib/auth/one-time-link';
import { t } from '@/lib/core/language/translate';
import { localPath, queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Set a new password'));

export default async function ResetPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const query = await searchParams;
  const [token, next] = [queryText(query, 'token'), localPath(queryText(query, 'next'))];
  if (!isAnsweringForm() && !(await isLiveLink('reset', token))) return <NotFound message={deadLink()} />;
  return (
    <div className="narrow">
      <h1>{t('Set a new password')}</h1>
      <ClaimWarning purpose="reset" token={token} />
      <Form action={resetPasswordAction}>
        <Hidden name="token" value={token} />
        <Hidden name="next" value={next} />
        <NewPasswordField label={t('New password')} />
        <button>{t('Set password and sign in')}</button>
      </Form>
    </div>
  );
}
