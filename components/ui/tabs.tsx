import type { ReactNode } from 'react';

interface Props {
  label: string;
  tabs: { name: string; href: string; isCurrent: boolean }[];
}

export function Tabs({ label, tabs }: Props): ReactNode {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map(({ name, href, isCurrent }) => (
        <a key={href} href={href} aria-current={isCurrent ? 'page' : undefined}>
          {name}
        </a>
      ))}
    </nav>
  );
}
