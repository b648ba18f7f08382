import { activeArticles } from '@/db/queries/posts/articles';
import { listComments, type ListedComment } from '@/db/queries/comments/comment-list';
import { engine, reader } from '@/db/engine/connection';
import { excerpt } from '../text/html/plain-text';
import { translatedTitle } from '../access/visibility';
import { isPathKey, siteKey, webPath } from '../core/urls/url-key';
import { loadSettings } from '../core/settings/settings';
import { isOfOtherSite } from './find-thread';
import { atComment, listedUrl } from './page';
import { anonymous, markedName } from '../access/identity';
import { yieldToEventLoop } from '@/db/engine/batches';

const MAX_RECENT = 20;
const MAX_ARTICLES = 50;
const EXCERPT_LENGTH = 140;

/** All fields are plain text. */
export interface RecentComment {
  author: string;
  title: string;
  excerpt: string;
  createdAt: string;
  url: string;
}

/** The newest comments under the articles of one site. Undefined if that site may not embed threads. */
export async function loadRecentComments(site: string, wanted: number): Promise<RecentComment[] | undefined> {
  const settings = await loadSettings();
  const listed = listedUrl(site, settings);
  if (!listed) return undefined;
  const limit = Math.min(wanted, MAX_RECENT);
  const [{ origin }, host] = [new URL(listed), siteKey(listed) ?? ''];
  let newest: (ListedComment & { articleUrl: string })[] = [];
  for (const { id, url, urlKey, activeAt } of await activeArticles(engine().background, host, MAX_ARTICLES)) {
    if (activeAt < (newest[limit - 1]?.createdAt ?? 0)) break;
    if (isPathKey(urlKey) && isOfOtherSite(url, listed, settings.embedOrigins)) continue;
    const articleUrl = isPathKey(urlKey) ? origin + webPath(url) : (listedUrl(url, settings) ?? url);
    const comments = await listComments(
      reader(),
      { audience: {}, postId: id, status: 'visible' },
      { limit, offset: 0 },
    );
    newest.push(...comments.map((comment) => ({ ...comment, articleUrl })));
    newest = newest.sort((a, b) => b.createdAt - a.createdAt || b.id - a.id).slice(0, limit);
    await yieldToEventLoop();
  }
  return newest.map(({ id, author, authorKind, postTitle, html, createdAt, articleUrl }) => ({
    author: markedName(author ?? anonymous(), authorKind === 'guest'),
    title: translatedTitle(postTitle),
    excerpt: excerpt(html, EXCERPT_LENGTH),
    createdAt: new Date(createdAt).toISOString(),
    url: atComment(articleUrl, id),
  }));
}
