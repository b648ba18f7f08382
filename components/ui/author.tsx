import type { ReactNode } from 'react';
import { paths } from '@/lib/paths';
import { ANONYMOUS } from '@/lib/thread/view';

interface Props {
  id: number | null;
  name: string | null;
  isGuest?: boolean;
}

/** Only the name of an account is a link. An imported author has none, whatever their name. */
export function Author({ id, name, isGuest }: Props): ReactNode {
  if (id === null) return <b className="u">{name ?? ANONYMOUS}</b>;
  return (
    <>
      <a className="u" href={paths.member(id)}>
        {name}
      </a>
      {isGuest && <span className="tag">guest</span>}
    </>
  );
}
