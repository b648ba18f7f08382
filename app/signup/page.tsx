import type { ReactNode } from 'react';
import { signUpAction } from '@/components/account/actions';
import { NewAccountFields } from '@/components/account/credential-fields';
import { ProviderLinks } from '@/components/account/provider-links';
import { SignInReason } from '@/components/account/sign-in-reason';
import { destinationOrLeave, loginPath } from '@/components/account/viewer';
import { privateMetadata } from '@/components/site/metadata';
import { RulesLink } from '@/components/site/rules-link';
import { siteSettings } from '@/components/site/settings';
import { Hidden, Honeypot } from '@/components/ui/fields';
import { Form } from '@/components/ui/form';
import { Forbidden } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { takesPasswords } from '@/lib/accounts/providers';

export const metadata = privateMetadata('Sign up');

export default async function SignUpPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const next = await destinationOrLeave(await searchParams);
  if ((await siteSettings()).signUp === 'closed')
    return <Forbidden message="Sign-up is closed on this site." back={next} />;
  return (
    <div className="narrow">
      <h1>Sign up</h1>
      <SignInReason next={next} verb="Sign up" />
      <RulesLink lead="Before you join, please read" />
      <ProviderLinks signInIntent={{ next }} />
      {takesPasswords() && (
        <Form action={signUpAction}>
          <Hidden name="next" value={next} />
          <NewAccountFields />
          <Honeypot />
          <button>Sign up</button>
        </Form>
      )}
      <p>
        Already a member? <a href={loginPath(next)}>Use your account</a>.
      </p>
    </div>
  );
}
