import type { ReactNode } from 'react';
import { paths } from '@/lib/core/urls/paths';
import { siteSettings } from './settings';

/** A sentence around a link, if the site has rules. It opens a tab of its own, so that a form keeps what was typed. */
export async function RulesLink({ sentence }: { sentence: (a: ReactNode) => ReactNode }): Promise<ReactNode> {
  if (!(await siteSettings()).rules) return null;
  return <p>{sentence(<a href={paths.about()} target="_blank" />)}</p>;
}
