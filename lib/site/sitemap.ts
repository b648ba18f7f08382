import { escapeUTF8 } from 'entities';
import { engine } from '@/db/engine/connection';
import { countListedPosts, readPostDates } from '@/db/queries/posts/post-list';
import { paths } from '../core/urls/paths';
import { eachInTurns } from '../core/runtime/turns';
import { publicUrl } from '../core/config/config';

/** The format allows 50,000 URLs in a file. */
const POSTS_PER_FILE = 45_000;
const POSTS_PER_TURN = 1_000;

function document(root: string, children: string[]): string {
  const namespace = 'http://www.sitemaps.org/schemas/sitemap/0.9';
  return `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="${namespace}">\n${children.join('\n')}\n</${root}>\n`;
}

const location = (path: string): string => `<loc>${escapeUTF8(publicUrl(path))}</loc>`;

/** Without `page`, a site too large for one file gets an index of its pages. */
export async function sitemap(page: number | undefined): Promise<string> {
  const files = Math.ceil((await countListedPosts(engine().background)) / POSTS_PER_FILE);
  if (page === undefined && files > 1) {
    const pages = Array.from({ length: files }, (_, index) => location(paths.sitemap({ page: index + 1 })));
    return document(
      'sitemapindex',
      pages.map((loc) => `<sitemap>${loc}</sitemap>`),
    );
  }
  const posts = await readPostDates({ limit: POSTS_PER_FILE, offset: ((page ?? 1) - 1) * POSTS_PER_FILE });
  const urls = [`<url>${location(paths.home())}</url>`];
  await eachInTurns(
    posts,
    ([id, activeAt]) =>
      urls.push(`<url>${location(paths.post(id))}<lastmod>${new Date(activeAt).toISOString()}</lastmod></url>`),
    POSTS_PER_TURN,
  );
  return document('urlset', urls);
}
