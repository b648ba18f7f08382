import { randomUUID } from 'node:crypto';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { sessionToken } from '@/components/account/session-cookie';
import { viewerOrLogin } from '@/components/account/viewer';
import { addAuthenticatorAction } from '@/components/factors/actions';
import { AddFields, BackToFactors } from '@/components/factors/add-fields';
import { QrCode } from '@/components/factors/qr-code';
import { privatePage } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { Hidden, Input } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { Problem } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import type { QueryProps } from '@/components/ui/route';
import { Slot } from '@/components/ui/slot';
import { loadOwnAccount } from '@/lib/auth/own-account';
import { loadOwnFactors } from '@/lib/auth/factors/manage';
import { enrolmentUri, enrolmentSecret } from '@/lib/auth/factors/totp';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Add an authenticator app'));

export default async function AddAuthenticatorPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, nonce] = [await viewerOrLogin(), queryText(await searchParams, 'nonce')];
  const factors = await loadOwnFactors(viewer);
  if (!factors.ok) return <Problem refusal={factors} />;
  if (!nonce) redirect(paths.addAuthenticator({ nonce: randomUUID() }));
  const secret = await enrolmentSecret((await sessionToken()) ?? '', nonce);
  const [{ siteName }, { email }] = [await siteSettings(), await loadOwnAccount(viewer)];
  const uri = enrolmentUri(secret, siteName, email ?? viewer.name);
  return (
    <div className="narrow">
      <h1>{t('Add an authenticator app')}</h1>
      <Form action={addAuthenticatorAction}>
        <Slot name="fields">
          {factors.value.authenticatorAddedAt ? (
            <BackToFactors />
          ) : (
            <>
              <p>
                {rich('Scan this with the app. If the app is on this device, <link>open it there</link>.', {
                  link: <a href={uri} />,
                })}
              </p>
              <QrCode text={uri} label={t('A QR code of the key below')} />
              <p>
                {rich('Or give it this key: {key}', {
                  key: <code className="secret">{secret.replace(/.{4}(?!$)/g, '$& ')}</code>,
                })}
              </p>
              <Hidden name="nonce" value={nonce} />
              <Input
                name="code"
                label={t('Code', { $context: 'one-time code' })}
                hint={t('The six digits that the app then shows.')}
                inputMode="numeric"
                autoComplete="one-time-code"
                dir="ltr"
                required
              />
              <AddFields viewer={viewer} isFirst={!factors.value.hasAny} label={t('Add the app')} />
            </>
          )}
        </Slot>
      </Form>
    </div>
  );
}
