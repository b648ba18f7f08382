import type { ReactNode } from 'react';
import { paths } from '@/lib/paths';
import { ANONYMOUS } from '@/lib/thread/view';

/** Only a member's name is a link. An imported author has no account, whatever their name. */
export function Author({ id, name }: { id: number | null; name: string | null }): ReactNode {
  if (id === null) return <b className="u">{name ?? ANONYMOUS}</b>;
  return (
    <a className="u" href={paths.member(id)}>
      {name}
    </a>
  );
}
