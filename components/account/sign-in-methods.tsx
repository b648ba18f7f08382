import type { ReactNode } from 'react';
import type { OwnAccount } from '@/lib/auth/own-account';
import { takesPasswords } from '@/lib/auth/providers';
import type { Viewer } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { Form } from '../form/form';
import { changePasswordAction, unlinkAction } from './actions';
import { KeepTokensField, NewPasswordField } from './credential-fields';
import { OwnerConfirmation } from './owner-confirmation';

export function SignInMethods({ viewer, account }: { viewer: Viewer; account: OwnAccount }): ReactNode {
  const { hasPassword, providers } = account;
  return (
    <>
      {takesPasswords() && account.email && (
        <Form action={changePasswordAction}>
          <OwnerConfirmation viewer={viewer} />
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
                <a key={id} className="button plain" href={paths.linkProvider({ provider: id })}>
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
