import type { ReactNode } from 'react';
import { count } from '@/lib/count';
import type { OwnFactors } from '@/lib/factors/manage';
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
      {id !== 'authenticator' && <span className="tag">passkey</span>}
      <span>
        added <Time at={createdAt} />
      </span>
      {usedAt && (
        <span>
          used <Time at={usedAt} />
        </span>
      )}
      <button name="remove" value={id} className="link" aria-label={`Remove ${name}`}>
        Remove
      </button>
    </p>
  );
}

/** Its buttons are for `changeFactorsAction`. */
export function FactorList({ factors }: { factors: OwnFactors }): ReactNode {
  const { passkeys, authenticatorAddedAt, recoveryCodesLeft } = factors;
  return (
    <Slot name="factors">
      {passkeys.map((passkey) => (
        <Factor key={passkey.id} {...passkey} />
      ))}
      {authenticatorAddedAt && <Factor id="authenticator" name="Authenticator app" createdAt={authenticatorAddedAt} />}
      <p className="card meta">
        <span className="u">{count(recoveryCodesLeft, 'recovery code')} left</span>
        <button name="renew" value="1" className="link">
          Make new codes
        </button>
      </p>
    </Slot>
  );
}
