import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { signOutAction } from '@/components/account/actions';
import { sessionToken } from '@/components/account/session-cookie';
import { destinationOrLeave, loginPath } from '@/components/account/viewer';
import { secondStepByCodeAction, secondStepByPasskeyAction } from '@/components/factors/actions';
import { PasskeyForm } from '@/components/factors/passkey-form';
import { privatePage } from '@/components/site/metadata';
import { Hidden, Input } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { isAnsweringForm, type QueryProps } from '@/components/ui/route';
import { loadSecondStep } from '@/lib/auth/factors/sign-in';
import { t } from '@/lib/core/language/translate';

export const generateMetadata = privatePage(() => t('Your second factor'));

export default async function SecondFactorPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const next = await destinationOrLeave(await searchParams);
  const step = await loadSecondStep(await sessionToken());
  if (!step && !isAnsweringForm()) redirect(loginPath(next));
  const { hasPasskey = false, hasAuthenticator = true } = step ?? {};
  return (
    <div className="narrow">
      <h1>{t('Your second factor')}</h1>
      <p>{t('One more step, and you are signed in.')}</p>
      {hasPasskey && (
        <PasskeyForm action={secondStepByPasskeyAction} explainsAbsence>
          <Hidden name="next" value={next} />
          <button>{t('Use a passkey')}</button>
        </PasskeyForm>
      )}
      <Form action={secondStepByCodeAction}>
        <Hidden name="next" value={next} />
        <Input
          name="code"
          label={hasAuthenticator ? t('Code', { $context: 'one-time code' }) : t('Recovery code')}
          hint={
            hasAuthenticator
              ? t('The six digits from your authenticator app, or a recovery code.')
              : t('If you do not have your passkey here.')
          }
          autoComplete="one-time-code"
          autoCapitalize="none"
          spellCheck={false}
          autoFocus={!hasPasskey && !isAnsweringForm()}
          dir="ltr"
          required
        />
        <button className={hasAuthenticator ? undefined : 'plain'}>{t('Sign in')}</button>
      </Form>
      <p className="quiet">{t('Lost them all? An admin can remove the second factors from your account.')}</p>
      <Form action={signOutAction}>
        <input type="hidden" name="next" value={loginPath(next)} />
        <button className="link">{t('Start again')}</button>
      </Form>
    </div>
  );
}
