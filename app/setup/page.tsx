import type { ReactNode } from 'react';
import { setUpAction } from '@/components/account/actions';
import { NewAccountFields } from '@/components/account/credential-fields';
import { ProviderLinks } from '@/components/account/provider-links';
import { privatePage } from '@/components/site/metadata';
import { Hidden } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { NotFound } from '@/components/ui/problem';
import { isAnsweringForm, type QueryProps } from '@/components/ui/route';
import { isLiveLink } from '@/lib/auth/one-time-link';
import { takesPasswords } from '@/lib/auth/providers';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Create the first admin'));

export default async function SetupPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const token = queryText(await searchParams, 'token');
  if (!isAnsweringForm() && !(await isLiveLink('setup', token))) {
    return (
      <NotFound
        message={t('This link has been used or has expired. Until the site has an admin, each start prints a new one.')}
      />
    );
  }
  return (
    <div className="narrow">
      <h1>{t('Create the first admin')}</h1>
      <ProviderLinks signInIntent={{ setup: token }} />
      {takesPasswords() && (
        <Form action={setUpAction}>
          <Hidden name="token" value={token} />
          <Hidden name="next" value={paths.home()} />
          <NewAccountFields />
          <button>{t('Create admin')}</button>
        </Form>
      )}
    </div>
  );
}
