import type { ReactNode } from 'react';
import type { SiteLink } from '@/lib/core/settings/links';

export function OwnerLinks({ links }: { links: SiteLink[] }): ReactNode {
  return links.map(({ label, href }, index) => (
    <a key={index} href={href} dir="auto">
      {label}
    </a>
  ));
}
