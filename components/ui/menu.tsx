import type { ReactNode } from 'react';

interface Props {
  /** Unique on the page. */
  id: string;
  label: string;
  children: ReactNode;
}

/** Links and buttons behind one button. It is a popover, which the browser opens, places and closes without a script. */
export function Menu({ id, label, children }: Props): ReactNode {
  return (
    <>
      <button className="m" popoverTarget={id} aria-label={label} />
      <div id={id} popover="">
        {children}
      </div>
    </>
  );
}
