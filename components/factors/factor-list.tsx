import type { ReactNode } from 'react';
import type { OwnFactors } from '@/lib/auth/factors/manage';
import { t } from '@/lib/core/language/translate';
import { rich } from '../ui/rich';
import { Slot } from '../ui/slot';
import { Time } from '../ui/time';

interface FactorProps {
  id: number | 'authenticator';
  name: string;
  createdAt: number;
  usedAt?: number | null;
}

function Factor({ id, name, createdAt, usedAt }: FactorProps): ReactNode {
  return (
    <p className="card meta">
      <bdi className="u">{name}</bdi>
      {id !== 'authenticator' && <span className="tag">{t('passkey')}</span>}
      <span>{rich('added {ago}', { ago: <Time at={createdAt} /> })}</span>
      {usedAt && <span>{rich('used {ago}', { ago: <Time at={usedAt} /> })}</span>}
      <button
        name="remove"
        value={id}
        className="link"
        aria-label={id === 'authenticator' ? t('Remove Authenticator app') : t('Remove {name}', { name })}
      >
        {t('Remove')}
      </button>
    </p>
  );
}

/** Must be inside a form for `changeFactorsAction`. */
export function FactorList({ factors }: { factors: OwnFactors }): ReactNode {
  const { passkeys, authenticatorAddedAt, recoveryCodesLeft } = factors;
  return (
    <Slot name="factors">
      {passkeys.map((passkey) => (
        <Factor key={passkey.id} {...passkey} />
      ))}
      {authenticatorAddedAt && (
        <Factor id="authenticator" name={t('Authenticator app')} createdAt={authenticatorAddedAt} />
      )}
      <p className="card meta">
        <span className="u">
          {t('{count, plural, one {# recovery code} other {# recovery codes}} left', { count: recoveryCodesLeft })}
        </span>
        <button name="renew" value="1" className="link">
          {t('Make new codes')}
        </button>
      </p>
    </Slot>
  );
}
