import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { Input } from '../form/fields';

/** The name is not `required`, because previewing and signing in need none. */
export function GuestFields({ asksEmail }: { asksEmail: boolean }): ReactNode {
  return (
    <div className="side-by-side">
      <Input name="name" label={t('Name')} autoComplete="nickname" aria-required />
      {asksEmail && (
        <Input
          name="email"
          label={t('Email')}
          type="email"
          autoComplete="email"
          dir="ltr"
          hint={t('Optional, to hear of replies. Readers never see it.')}
        />
      )}
    </div>
  );
}

/** The script fetches a challenge, and sends its solution in this field. */
export function ProofField(): ReactNode {
  return <input type="hidden" name="proof" data-challenge={paths.guestChallenge()} />;
}
