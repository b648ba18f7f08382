import type { ReactNode } from 'react';
import type { OwnAccount } from '@/lib/accounts/own-account';
import { takesPasswords } from '@/lib/accounts/providers';
import { t } from '@/lib/language/translate';
import { paths } from '@/lib/paths';
import { withDone } from '../ui/done-url';
import { Form } from '../ui/form';
import { changePasswordAction, unlinkAction } from './actions';
import { CurrentPasswordField, KeepTokensField, NewPasswordField } from './credential-fields';
import { linkingProof } from './oauth';

export async function SignInMethods({ account }: { account: OwnAccount }): Promise<ReactNode> {
  const { hasPassword, providers } = account;
  const signInIntent = { link: await linkingProof(), next: withDone(paths.account(), 'save') };
  return (
    <>
      {takesPasswords() && account.email && (
        <Form action={changePasswordAction}>
          {hasPassword && <CurrentPasswordField />}
          <NewPasswordField label={t('New password')} />
          {account.hasApiTokens && <KeepTokensField />}
          <button>{hasPassword ? t('Change password') : t('Set a password')}</button>
        </Form>
      )}
      {providers.length > 0 && (
        <Form action={unlinkAction}>
          <p className="buttons">
            {providers.map(({ id, name, isLinked }) =>
              isLinked ? (
                <button key={id} name="provider" value={id} className="plain">
                  {t('Unlink {provider}', { provider: name })}
                </button>
              ) : (
                <a key={id} className="button plain" href={paths.oauthLogin(id, signInIntent)}>
                  {t('Link {provider}', { provider: name, $context: 'verb' })}
                </a>
              ),
            )}
          </p>
        </Form>
      )}
    </>
  );
}
