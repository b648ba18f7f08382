import type { ReactNode } from 'react';
import { verifyAction } from '@/components/mail/actions';
import { privatePage } from '@/components/site/metadata';
import { Hidden } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { NotFound } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { isLiveLink } from '@/lib/auth/one-time-link';
import { t } from '@/lib/core/language/translate';
import { queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Verify your email address'));

/** Verifying needs a button press, because mail scanners open links. */
export default async function VerifyPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const token = queryText(await searchParams, 'token');
  if (!(await isLiveLink('verify', token)))
    return <NotFound message={t('This link has been used or has expired. Your account page can send a new one.')} />;
  return (
    <div className="narrow">
      <h1>{t('Verify your email address')}</h1>
      <p>{t('Go on only if it was you who gave this email address to an account here, or with a comment.')}</p>
      <Form action={verifyAction}>
        <Hidden name="token" value={token} />
        <button>{t('Verify my email address')}</button>
      </Form>
    </div>
  );
}
