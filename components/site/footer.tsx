import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { parseLinks } from '@/lib/core/settings/links';
import { OwnerLinks } from './owner-links';
import { siteSettings } from './settings';

export async function Footer(): Promise<ReactNode> {
  const { rules, footerLinks } = await siteSettings();
  return (
    <footer className="site-footer meta">
      <a href={paths.about()}>{rules ? t('About and rules') : t('About', { $context: 'the page about the site' })}</a>
      <OwnerLinks links={parseLinks(footerLinks)} />
      <a href={paths.feed()}>{t('Feed of posts')}</a>
    </footer>
  );
}
