import type { ReactNode } from 'react';
import { linkProviderAction } from '@/components/account/actions';
import { linkingPath } from '@/components/account/linking-path';
import { OwnerConfirmation } from '@/components/account/owner-confirmation';
import { viewerOrLogin } from '@/components/account/viewer';
import { privatePage } from '@/components/site/metadata';
import { Hidden } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { SubmitOrCancel } from '@/components/form/submit-or-cancel';
import { NotFound } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { providers } from '@/lib/auth/providers';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Your account'));

/**
 * Without JavaScript, linking needs a second click, because the content security policy forbids forms that lead to
 * another site.
 */
export default async function LinkProviderPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, query] = [await viewerOrLogin(), await searchParams];
  const provider = providers().find(({ id }) => id === queryText(query, 'provider'));
  if (!provider) return <NotFound message={t('No such provider.')} />;
  const title = t('Link {provider}', { provider: provider.name, $context: 'verb' });
  const permit = queryText(query, 'link');
  return (
    <div className="narrow">
      <h1>{title}</h1>
      <p>{t('Your account at {provider} will sign you in here, until you unlink it.', { provider: provider.name })}</p>
      {permit ? (
        <p className="buttons">
          <a className="button" href={linkingPath(provider.id, permit)}>
            {t('Continue with {provider}', { provider: provider.name })}
          </a>
          <a href={paths.account()}>{t('Cancel')}</a>
        </p>
      ) : (
        <Form action={linkProviderAction}>
          <Hidden name="provider" value={provider.id} />
          <OwnerConfirmation viewer={viewer} />
          <SubmitOrCancel back={paths.account()}>{title}</SubmitOrCancel>
        </Form>
      )}
    </div>
  );
}
