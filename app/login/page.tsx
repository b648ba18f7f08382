import type { ReactNode } from 'react';
import { signInAction } from '@/components/account/actions';
import { EmailField } from '@/components/account/credential-fields';
import { ProviderLinks, OAuthFailure } from '@/components/account/provider-links';
import { SignInReason } from '@/components/account/sign-in-reason';
import { destinationOrLeave } from '@/components/account/viewer';
import { privateMetadata } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { Hidden, Input } from '@/components/ui/fields';
import { Form } from '@/components/ui/form';
import type { QueryProps } from '@/components/ui/route';
import { takesPasswords } from '@/lib/accounts/providers';
import { paths } from '@/lib/paths';
import { sendsMail } from '@/lib/mail/enqueue';

export const metadata = privateMetadata('Sign in');

export default async function LoginPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const query = await searchParams;
  const next = await destinationOrLeave(query);
  return (
    <div className="narrow">
      <h1>Sign in</h1>
      <SignInReason next={next} verb="Sign in" />
      <OAuthFailure query={query} />
      <ProviderLinks signInIntent={{ next }} />
      {takesPasswords() && (
        <>
          <Form action={signInAction}>
            <Hidden name="next" value={next} />
            <EmailField />
            <Input name="password" label="Password" type="password" autoComplete="current-password" required />
            <button>Sign in</button>
          </Form>
          <p className="quiet">
            {sendsMail() ? (
              <a href={paths.forgotPassword({ next: next !== paths.home() && next })}>Lost your password?</a>
            ) : (
              'Lost your password? A moderator can give you a link to set a new one.'
            )}
          </p>
          {(await siteSettings()).signUp === 'open' && (
            <p>
              New here? <a href={paths.signUp({ next: next !== paths.home() && next })}>Create an account</a>.
            </p>
          )}
        </>
      )}
    </div>
  );
}
