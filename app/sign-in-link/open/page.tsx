import type { ReactNode } from 'react';
import { signInByLinkAction } from '@/components/account/actions';
import { ClaimWarning } from '@/components/account/claim-warning';
import { currentViewer } from '@/components/account/viewer';
import { privatePage } from '@/components/site/metadata';
import { Hidden } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { NotFound } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import type { QueryProps } from '@/components/ui/route';
import { wouldClaim } from '@/lib/auth/claim';
import { nameBehindSignInLink } from '@/lib/auth/sign-in-link';
import { t } from '@/lib/core/language/translate';
import { localPath, queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Sign in by mail'));

/** Signing in needs a button press, because mail scanners open links. */
export default async function OpenSignInLinkPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const query = await searchParams;
  const token = queryText(query, 'token');
  const name = await nameBehindSignInLink(token);
  if (name === undefined)
    return <NotFound message={t('This link has been used or has expired. The sign-in page can send a new one.')} />;
  return (
    <div className="narrow">
      <h1>{rich('Sign in as {name}', { name: <bdi>{name}</bdi> })}</h1>
      <p>
        {(await wouldClaim('sign-in', token, await currentViewer()))
          ? t(
              'Go on only if you asked for this link. If someone else signed up with your email address, this makes the account yours.',
            )
          : t('Go on only if that is your account, and you asked for this link.')}
      </p>
      <ClaimWarning purpose="sign-in" token={token} />
      <Form action={signInByLinkAction}>
        <Hidden name="token" value={token} />
        <Hidden name="next" value={localPath(queryText(query, 'next'))} />
        <button>{t('Sign in')}</button>
      </Form>
    </div>
  );
}
