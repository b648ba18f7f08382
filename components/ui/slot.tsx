import type { ReactNode } from 'react';

/** An element whose contents the script replaces with HTML from the server. It does not affect layout. */
export function Slot({ name, children }: { name: string; children?: ReactNode }): ReactNode {
  return <div data-slot={name}>{children}</div>;
}
