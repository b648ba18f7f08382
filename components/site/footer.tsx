import type { ReactNode } from 'react';
import { paths } from '@/lib/paths';
import { parseLinks } from '@/lib/site/links';
import { OwnerLinks } from './owner-links';
import { siteSettings } from './settings';

export async function Footer(): Promise<ReactNode> {
  const { rules, footerLinks } = await siteSettings();
  return (
    <footer className="site-footer meta">
      <a href={paths.about()}>{rules ? 'About and rules' : 'About'}</a>
      <OwnerLinks links={parseLinks(footerLinks)} />
      <a href={paths.feed()}>Feed of posts</a>
    </footer>
  );
}
