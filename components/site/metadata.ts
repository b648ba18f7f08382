import { escapeUTF8 } from 'entities';
import type { Metadata } from 'next';
import { t } from '@/lib/core/language/translate';
import { publicUrl } from '@/lib/core/config/config';
import { currentRequest } from '@/lib/core/request';
import { siteSettings } from './settings';

interface PublicPage {
  title?: string;
  description?: string;
  path: string;
  feed?: string;
  type?: 'website' | 'article';
}

/** Title, description, canonical link, feed and Open Graph tags. */
export async function publicMetadata({ title, path, feed, type = 'website', ...page }: PublicPage): Promise<Metadata> {
  const { siteName, description: aboutSite } = await siteSettings();
  const description = page.description || aboutSite || t('Posts and discussions on {siteName}.', { siteName });
  const url = publicUrl(path);
  const shared = { title: title ?? siteName, description };
  const meta = (attribute: string, prefix: string, values: Record<string, string>): string[] =>
    Object.entries(values).map(
      ([name, value]) => `<meta ${attribute}="${prefix}${name}" content="${escapeUTF8(value)}"/>`,
    );
  // As Next's metadata, these tags would take a twentieth of a page's time.
  currentRequest().headHtml = [
    ...meta('name', '', { description }),
    `<link rel="canonical" href="${escapeUTF8(url)}"/>`,
    feed ? `<link rel="alternate" type="application/atom+xml" href="${escapeUTF8(publicUrl(feed))}"/>` : '',
    ...meta('property', 'og:', { ...shared, url, site_name: siteName, type }),
    ...meta('name', 'twitter:', { card: 'summary', ...shared }),
  ].join('');
  return title ? { title } : {};
}

export function privateMetadata(title: string): Metadata {
  return { title, robots: { index: false } };
}

/** The `generateMetadata` of a page that search engines must not index. */
export function privatePage(title: () => string): () => Metadata {
  return () => privateMetadata(title());
}
