import type { ReactNode } from 'react';
import { AccountTabs } from '@/components/account/account-tabs';
import { changeNameAction, signOutEverywhereAction } from '@/components/account/actions';
import { KeepTokensField, NameField } from '@/components/account/credential-fields';
import { OAuthFailure } from '@/components/account/provider-links';
import { SessionList } from '@/components/account/session-list';
import { SignInMethods } from '@/components/account/sign-in-methods';
import { viewerOrLogin } from '@/components/account/viewer';
import { WatchForm } from '@/components/inbox/watch-form';
import { MailSection } from '@/components/mail/mail-section';
import { kindName } from '@/components/moderation/kind-name';
import { privatePage } from '@/components/site/metadata';
import { Done } from '@/components/confirmation/done';
import { Form } from '@/components/form/form';
import { rich } from '@/components/ui/rich';
import type { QueryProps } from '@/components/ui/route';
import { loadOwnAccount } from '@/lib/auth/own-account';
import { roleName } from '@/lib/access/role-names';
import { isGuest } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { sendsMail } from '@/lib/notify/mail/enqueue';
import { paths } from '@/lib/core/urls/paths';

export const generateMetadata = privatePage(() => t('Your account'));

export default async function AccountPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, query] = [await viewerOrLogin(), await searchParams];
  const account = await loadOwnAccount(viewer);
  return (
    <>
      <AccountTabs viewer={viewer} />
      <div className="narrow">
        <h1>{t('Your account')}</h1>
        <Done query={query} />
        <OAuthFailure query={query} />
        {viewer.ban && <p className="aside">{viewer.ban}</p>}
        <p className="meta">
          <span className="tag">{isGuest(viewer) ? kindName('guest') : roleName(viewer.role)}</span>
          <a href={paths.member(viewer.id)}>{t('Your profile')}</a>
        </p>
        <Form action={changeNameAction}>
          <NameField name={viewer.name} />
          <button>{t('Change name')}</button>
        </Form>

        <h2>{t('Email')}</h2>
        <p className="buttons">
          {account.email ?? t('Your account has no email address.')}
          {account.isVerified && <span className="tag accent">{t('verified', { $context: 'email address' })}</span>}
          {(sendsMail() || !isGuest(viewer)) && (
            <a href={paths.accountEmail()}>{account.email ? t('Change email address') : t('Add an email address')}</a>
          )}
        </p>
        <MailSection account={account} isGuest={isGuest(viewer)} />

        {account.watchScope && <WatchForm scope={account.watchScope} />}

        <h2>{t('Signing in', { $context: 'heading' })}</h2>
        {isGuest(viewer) ? (
          <p>
            {rich(
              'Only this browser knows you. <link>Sign up</link> to keep your comments, to vote, and to write from anywhere.',
              { link: <a href={paths.signUp({ next: paths.account() })} /> },
            )}
          </p>
        ) : (
          <>
            <SignInMethods viewer={viewer} account={account} />
            <p>
              <a href={paths.accountFactors()}>{t('Passkeys and other second factors')}</a>
            </p>
            <h2>{t('Where you are signed in')}</h2>
            <SessionList viewer={viewer} />
            <Form action={signOutEverywhereAction}>
              {account.hasApiTokens && <KeepTokensField />}
              <p className="buttons">
                <button className="plain">{t('Sign out everywhere')}</button>
                <a href={paths.accountTokens()}>{t('API tokens')}</a>
              </p>
            </Form>
          </>
        )}

        <h2>{t('Your data')}</h2>
        <p className="buttons">
          <a href={paths.downloadAccount()}>{t('Download all that you wrote')}</a>
          <a href={paths.deleteAccount()}>{t('Delete your account…')}</a>
        </p>
      </div>
    </>
  );
}
