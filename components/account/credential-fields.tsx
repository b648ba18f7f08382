import type { ReactNode } from 'react';
import { NAME_LENGTH, SHORTEST_PASSWORD } from '@/lib/limits';
import { Choice, Input } from '../ui/fields';

export function EmailField({ hint }: { hint?: string }): ReactNode {
  return <Input name="email" label="E-mail" type="email" autoComplete="email" dir="ltr" hint={hint} required />;
}

export function NameField({ name }: { name?: string }): ReactNode {
  const hint = `What readers see. Up to ${NAME_LENGTH} characters.`;
  return <Input name="name" label="Name" defaultValue={name} autoComplete="nickname" hint={hint} required />;
}

export function NewPasswordField({ label = 'Password' }: { label?: string }): ReactNode {
  const hint = `At least ${SHORTEST_PASSWORD} characters.`;
  return <Input name="password" label={label} type="password" autoComplete="new-password" hint={hint} required />;
}

export function CurrentPasswordField({ hint }: { hint?: string }): ReactNode {
  return (
    <Input
      name="current"
      label="Current password"
      type="password"
      autoComplete="current-password"
      hint={hint}
      required
    />
  );
}

export function KeepTokensField(): ReactNode {
  return <Choice name="keep-tokens">Keep my API tokens. Otherwise they are revoked.</Choice>;
}

export function NewAccountFields(): ReactNode {
  return (
    <>
      <NameField />
      <EmailField hint="For signing in. Readers never see it." />
      <NewPasswordField />
    </>
  );
}
