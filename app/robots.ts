import type { MetadataRoute } from 'next';
import { paths } from '@/lib/core/urls/paths';
import { publicUrl } from '@/lib/core/config/config';

export const dynamic = 'force-dynamic';

export default function robots(): MetadataRoute.Robots {
  const forMembers = [
    paths.admin(),
    paths.account(),
    paths.inbox(),
    paths.drafts(),
    paths.saved(),
    paths.login(),
    paths.signUp(),
    paths.newPost(),
    `${paths.comment('*')}/`,
  ];
  const endless = [
    paths.search(),
    paths.mentions(),
    paths.fragments('/'),
    paths.apiRoot('/'),
    paths.embed(),
    `${paths.home()}*/download`,
    `${paths.home()}*sort=`,
    `${paths.home()}*at=`,
  ];
  return { rules: { userAgent: '*', disallow: [...forMembers, ...endless] }, sitemap: publicUrl(paths.sitemap()) };
}
