import type { ReactNode } from 'react';
import { providers } from '@/lib/auth/providers';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryText, type Parameters, type Query } from '@/lib/core/urls/url';
import { isSigned } from '@/lib/core/config/secret';
import { Alert } from '../ui/alert';

/** These are links, because the content security policy forbids forms that lead to another site. */
export function ProviderLinks({ signInIntent }: { signInIntent: Parameters }): ReactNode {
  if (providers().length === 0) return null;
  return (
    <p className="buttons">
      {providers().map(({ id, name }) => (
        <a key={id} className="button plain" href={paths.oauthLogin(id, signInIntent)}>
          {t('Continue with {provider}', { provider: name })}
        </a>
      ))}
    </p>
  );
}

/** Shows the error from a failed OAuth sign-in, if the query has one. */
export async function OAuthFailure({ query }: { query: Query }): Promise<ReactNode> {
  const why = queryText(query, 'why');
  const isOurs = why !== '' && (await isSigned(`why ${why}`, queryText(query, 'signed')));
  if (!isOurs && !queryText(query, 'error')) return null;
  return (
    <Alert>
      {isOurs
        ? why
        : t('Signing in was cancelled, or failed at the provider. Try again. The cause is in the server’s log.')}
    </Alert>
  );
}
