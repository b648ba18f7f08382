import type { ReactNode } from 'react';

/** A place whose contents the script replaces with HTML from the server. It has no box of its own. */
export function Slot({ name, children }: { name: string; children?: ReactNode }): ReactNode {
  return <div data-slot={name}>{children}</div>;
}
