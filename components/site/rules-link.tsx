import type { ReactNode } from 'react';
import { paths } from '@/lib/paths';
import { siteSettings } from './settings';

/** Nothing if the site has no rules. It opens a tab of its own, so that a form keeps what was typed. */
export async function RulesLink({ lead }: { lead: string }): Promise<ReactNode> {
  if (!(await siteSettings()).rules) return null;
  return (
    <p>
      {lead}{' '}
      <a href={paths.about()} target="_blank">
        the rules
      </a>
      .
    </p>
  );
}
