import type { ReactNode } from 'react';

/** An error message that screen readers announce. */
export function Alert({ children }: { children: ReactNode }): ReactNode {
  return (
    <p className="error" role="alert">
      {children}
    </p>
  );
}
