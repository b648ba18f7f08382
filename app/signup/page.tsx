import type { ReactNode } from 'react';
import { signUpAction } from '@/components/account/actions';
import { NewAccountFields } from '@/components/account/credential-fields';
import { OAuthFailure, ProviderLinks } from '@/components/account/provider-links';
import { SignInReason } from '@/components/account/sign-in-reason';
import { destinationOrLeave, loginPath } from '@/components/account/viewer';
import { privatePage } from '@/components/site/metadata';
import { RulesLink } from '@/components/site/rules-link';
import { Hidden, Honeypot } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { Forbidden } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import type { QueryProps } from '@/components/ui/route';
import { whyNoSignUp } from '@/lib/auth/invitations';
import { takesPasswords } from '@/lib/auth/providers';
import { t } from '@/lib/core/language/translate';
import { queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Sign up'));

export default async function SignUpPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const query = await searchParams;
  const [next, invite] = [await destinationOrLeave(query), queryText(query, 'invite')];
  const closed = await whyNoSignUp(invite);
  if (closed) return <Forbidden message={closed} back={next} />;
  return (
    <div className="narrow">
      <h1>{t('Sign up')}</h1>
      <SignInReason next={next} step="sign-up" />
      <RulesLink sentence={(a) => rich('Before you join, please read <a>the rules</a>.', { a })} />
      <OAuthFailure query={query} />
      <ProviderLinks signInIntent={{ next, invite }} />
      {takesPasswords() && (
        <Form action={signUpAction}>
          <Hidden name="next" value={next} />
          {invite && <Hidden name="invite" value={invite} />}
          <NewAccountFields />
          <Honeypot />
          <button>{t('Sign up')}</button>
        </Form>
      )}
      <p>{rich('Already a member? <link>Use your account</link>.', { link: <a href={loginPath(next)} /> })}</p>
    </div>
  );
}
