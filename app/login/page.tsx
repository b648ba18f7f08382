import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { signInAction } from '@/components/account/actions';
import { EmailField } from '@/components/account/credential-fields';
import { ProviderLinks, OAuthFailure } from '@/components/account/provider-links';
import { sessionToken } from '@/components/account/session-cookie';
import { SignInReason } from '@/components/account/sign-in-reason';
import { siteOrigin } from '@/components/account/site-origin';
import { destinationOrLeave } from '@/components/account/viewer';
import { signInByPasskeyAction } from '@/components/factors/actions';
import { PasskeyForm } from '@/components/factors/passkey-form';
import { privatePage } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { Hidden, Input } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { rich } from '@/components/ui/rich';
import { isAnsweringForm, type QueryProps } from '@/components/ui/route';
import { takesPasswords } from '@/lib/auth/providers';
import { offersSignInLinks } from '@/lib/auth/sign-in-link';
import { loadSecondStep } from '@/lib/auth/factors/sign-in';
import { passkeysWorkAt } from '@/lib/auth/factors/webauthn';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { sendsMail } from '@/lib/notify/mail/enqueue';

export const generateMetadata = privatePage(() => t('Sign in'));

export default async function LoginPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const query = await searchParams;
  const next = await destinationOrLeave(query);
  if (!isAnsweringForm() && (await loadSecondStep(await sessionToken()))) redirect(paths.secondFactor({ next }));
  const onward = { next: next !== paths.home() && next };
  return (
    <div className="narrow">
      <h1>{t('Sign in')}</h1>
      <SignInReason next={next} step="sign-in" />
      <OAuthFailure query={query} />
      <ProviderLinks signInIntent={{ next }} />
      {takesPasswords() && (
        <>
          <Form action={signInAction}>
            <Hidden name="next" value={next} />
            <EmailField />
            <Input name="password" label={t('Password')} type="password" autoComplete="current-password" required />
            <button>{t('Sign in')}</button>
          </Form>
          {passkeysWorkAt(await siteOrigin()) && (
            <PasskeyForm action={signInByPasskeyAction}>
              <Hidden name="next" value={next} />
              <p className="buttons">
                <button className="plain">{t('Sign in with a passkey')}</button>
              </p>
            </PasskeyForm>
          )}
          {(await offersSignInLinks()) && (
            <p>
              <a href={paths.requestSignInLink(onward)}>{t('Mail me a link instead')}</a>
            </p>
          )}
          <p className="quiet">
            {sendsMail() ? (
              <a href={paths.forgotPassword(onward)}>{t('Lost your password?')}</a>
            ) : (
              t('Lost your password? A moderator can give you a link to set a new one.')
            )}
          </p>
          {(await siteSettings()).signUp === 'open' && (
            <p>{rich('New here? <link>Create an account</link>.', { link: <a href={paths.signUp(onward)} /> })}</p>
          )}
        </>
      )}
    </div>
  );
}
