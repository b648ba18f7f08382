import type { ReactNode } from 'react';
import { paths } from '@/lib/core/urls/paths';
import { siteSettings } from './settings';

/** A sentence with a link to the rules, if there are any. The link opens a new tab, so that a form keeps its text. */
export async function RulesLink({ sentence }: { sentence: (a: ReactNode) => ReactNode }): Promise<ReactNode> {
  if (!(await siteSettings()).rules) return null;
  return <p>{sentence(<a href={paths.about()} target="_blank" />)}</p>;
}
