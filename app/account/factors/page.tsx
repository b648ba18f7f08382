import type { ReactNode } from 'react';
import { AccountTabs } from '@/components/account/account-tabs';
import { OwnerConfirmation } from '@/components/account/owner-confirmation';
import { siteOrigin } from '@/components/account/site-origin';
import { viewerOrLogin } from '@/components/account/viewer';
import { changeFactorsAction } from '@/components/factors/actions';
import { FactorList } from '@/components/factors/factor-list';
import { privatePage } from '@/components/site/metadata';
import { Done } from '@/components/confirmation/done';
import { Form } from '@/components/form/form';
import { Problem } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { takesPasswords } from '@/lib/auth/providers';
import { loadOwnFactors } from '@/lib/auth/factors/manage';
import { passkeysWorkAt } from '@/lib/auth/factors/webauthn';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';

export const generateMetadata = privatePage(() => t('Second factors'));

export default async function FactorsPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const factors = await loadOwnFactors(viewer);
  if (!factors.ok) return <Problem refusal={factors} />;
  const takesPasskeys = passkeysWorkAt(await siteOrigin());
  return (
    <>
      <AccountTabs viewer={viewer} />
      <div className="narrow">
        <h1>{t('Second factors')}</h1>
        <Done query={await searchParams} />
        <p>
          {factors.value.hasAny
            ? t(
                'Signing in also asks for a passkey or a code from your authenticator app, so a stolen password is not enough.',
              )
            : t(
                'Once you have one, signing in also asks for a passkey or a code from your authenticator app, so a stolen password is not enough.',
              )}{' '}
          {takesPasskeys && takesPasswords() && t('A passkey also signs you in by itself.')}
        </p>
        <p className="buttons">
          {takesPasskeys && (
            <a className="button plain" href={paths.addPasskey()}>
              {t('Add a passkey')}
            </a>
          )}
          {!factors.value.authenticatorAddedAt && (
            <a className="button plain" href={paths.addAuthenticator()}>
              {t('Add an authenticator app')}
            </a>
          )}
        </p>
        {!takesPasskeys && (
          <p className="quiet">{t('Passkeys need a site that has a host name and HTTPS, or is at localhost.')}</p>
        )}
        {factors.value.hasAny && (
          <Form action={changeFactorsAction}>
            {/* Enter in a field presses a form's first button. */}
            <button hidden disabled />
            <h2>{t('Yours', { $context: 'second factors' })}</h2>
            <FactorList factors={factors.value} />
            <OwnerConfirmation viewer={viewer} hint={t('Needed to remove a factor, or to make new codes.')} />
          </Form>
        )}
      </div>
    </>
  );
}
