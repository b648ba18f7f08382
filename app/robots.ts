import type { MetadataRoute } from 'next';
import { publicUrl } from '@/lib/site/config';

export const dynamic = 'force-dynamic';

export default function robots(): MetadataRoute.Robots {
  const forMembers = ['/admin', '/account', '/inbox', '/drafts', '/login', '/signup', '/posts/new', '/comments/*/'];
  const endless = ['/search', '/fragments/', '/api/', '/embed', '/*/download', '/*sort=', '/*at='];
  return { rules: { userAgent: '*', disallow: [...forMembers, ...endless] }, sitemap: publicUrl('/sitemap.xml') };
}
