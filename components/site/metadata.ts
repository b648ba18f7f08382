import type { Metadata } from 'next';
import { t } from '@/lib/core/language/translate';
import { publicUrl } from '@/lib/core/config/config';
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
  return {
    ...(title && { title }),
    description,
    alternates: { canonical: url, types: feed ? { 'application/atom+xml': publicUrl(feed) } : undefined },
    openGraph: { title: title ?? siteName, description, url, siteName, type },
  };
}

export function privateMetadata(title: string): Metadata {
  return { title, robots: { index: false } };
}

/** The `generateMetadata` of a page that search engines must not index. */
export function privatePage(title: () => string): () => Metadata {
  return () => privateMetadata(title());
}
