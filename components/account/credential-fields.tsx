import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { MAX_NAME_LENGTH, MIN_PASSWORD_LENGTH } from '@/lib/core/limits';
import { Choice, Input } from '../form/fields';

export function EmailField({ hint }: { hint?: string }): ReactNode {
  return <Input name="email" label={t('Email')} type="email" autoComplete="email" dir="ltr" hint={hint} required />;
}

export function NameField({ name }: { name?: string }): ReactNode {
  const hint = t('What readers see. Up to {max, plural, one {# character} other {# characters}}.', {
    max: MAX_NAME_LENGTH,
  });
  return <Input name="name" label={t('Name')} defaultValue={name} autoComplete="nickname" hint={hint} required />;
}

export function NewPasswordField({ label = t('Password') }: { label?: string }): ReactNode {
  const hint = t('At least {min, plural, one {# character} other {# characters}}.', { min: MIN_PASSWORD_LENGTH });
  return <Input name="password" label={label} type="password" autoComplete="new-password" hint={hint} required />;
}

export function CurrentPasswordField({ hint }: { hint?: string }): ReactNode {
  return (
    <Input
      name="current"
      label={t('Current password')}
      type="password"
      autoComplete="current-password"
      hint={hint}
      required
    />
  );
}

export function KeepTokensField(): ReactNode {
  return <Choice name="keep-tokens">{t('Keep my API tokens. Otherwise they are revoked.')}</Choice>;
}

export function NewAccountFields(): ReactNode {
  return (
    <>
      <NameField />
      <EmailField hint={t('For signing in. Readers never see it.')} />
      <NewPasswordField />
    </>
  );
}
