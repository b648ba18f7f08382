import type { ReactNode } from 'react';
import { paths } from '@/lib/paths';
import { rich } from '../ui/rich';
import { siteSettings } from './settings';

/** The whole sentences, by how they begin in English. */
const SENTENCES = {
  'Before you join, please read': (a: ReactNode) => rich('Before you join, please read <a>the rules</a>.', { a }),
  'Flag what breaks': (a: ReactNode) => rich('Flag what breaks <a>the rules</a>.', { a }),
};

/** Nothing if the site has no rules. It opens a tab of its own, so that a form keeps what was typed. */
export async function RulesLink({ lead }: { lead: keyof typeof SENTENCES }): Promise<ReactNode> {
  if (!(await siteSettings()).rules) return null;
  return <p>{SENTENCES[lead](<a href={paths.about()} target="_blank" />)}</p>;
}
