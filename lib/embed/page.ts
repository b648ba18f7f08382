// Threads under articles on other sites.
import { yieldToEventLoop } from '@/db/engine/batches';
import { engine, reader } from '@/db/engine/connection';
import type { Db } from '@/db/engine/engine';
import { type PostHead } from '@/db/queries/posts/posts';
import type { Actor } from '../access/viewer';
import { queryText, type Query } from '../core/urls/url';
import { addComment, type CommentInput, type Written } from '../comments/reply';
import { writeAs } from '../comments/write-as';
import { t } from '../core/language/translate';
import { MAX_TITLE_LENGTH } from '../core/limits';
import { threadKey, urlKey, webUrl, withoutAnchor } from '../core/urls/url-key';
import { addPost } from '../posts/write';
import { loadSettings, type Settings } from '../core/settings/settings';
import { oneLine } from '../core/input';
import { attempt, refuse, type Result } from '../core/use-case';
import { threadOfPage } from './find-thread';
import { isThreadPublic } from '../access/visibility';

const MAX_URL_LENGTH = 2_000;
const MAX_KEY_LENGTH = 500;

/** An article, as its own page describes it. */
export interface Article {
  url: string;
  key: string;
  title: string;
}

export function articleIn(query: Query): Article {
  return { url: queryText(query, 'url'), key: oneLine(queryText(query, 'key')), title: queryText(query, 'title') };
}

/** The URL in normal form, if it is on a site that may embed threads. Its scheme and "www." become the listed ones. */
export function listedUrl(url: string, { embedOrigins }: Settings): string | undefined {
  const href = webUrl(url);
  if (!href) return undefined;
  const { origin } = new URL(href);
  const listed = embedOrigins.includes(origin)
    ? origin
    : embedOrigins.find((other) => urlKey(other) === urlKey(origin));
  return listed && listed + href.slice(origin.length);
}

function whyUnlisted(url: string): string {
  const href = webUrl(url);
  if (!href) return t('The article’s URL must begin with http:// or https://.');
  return t('The article’s URL is on {origin}, which may not embed comments. An admin can list it in the settings.', {
    origin: new URL(href).origin,
  });
}

async function locate(db: Db, { url, key }: Article): Promise<{ href: string; post?: PostHead }> {
  if (url.length > MAX_URL_LENGTH || key.length > MAX_KEY_LENGTH)
    refuse('invalid', t('The page’s URL or key is too long.'));
  const settings = await loadSettings(db);
  const href = listedUrl(url, settings);
  if (!href) refuse('forbidden', whyUnlisted(url));
  const post = await threadOfPage(db, { url: href, key }, settings.embedOrigins);
  if (post && !isThreadPublic(post)) refuse('not-found', t('Comments are closed on this page.'));
  return { href, post };
}

/** The article's thread, or undefined if nobody has commented yet. It creates nothing. */
export function findThreadOf(article: Article): Promise<Result<{ id: number; commentCount: number } | undefined>> {
  return attempt(async () => {
    const { post } = await locate(reader(), article);
    return post && { id: post.id, commentCount: post.commentCount };
  });
}

/** The number of comments on each article, or null for one that cannot have a thread. */
export async function commentCountsOf(articles: Article[]): Promise<(number | null)[]> {
  const counts = [];
  for (const article of articles) {
    const found = await findThreadOf(article);
    counts.push(found.ok ? (found.value?.commentCount ?? 0) : null);
    await yieldToEventLoop();
  }
  return counts;
}

/** The first comment on an article creates its post. If the comment is refused or held, so is the post's title. */
export function commentOnArticle(actor: Actor, article: Article, input: CommentInput): Promise<Result<Written>> {
  return attempt(() =>
    writeAs(actor, input, 'comment', async (tx, writing) => {
      await engine().lock(tx, 'articles');
      const { href, post: known } = await locate(tx, article);
      if (known) return addComment(tx, writing, { ...input, postId: known.id });
      const title = [...(oneLine(article.title.slice(0, MAX_URL_LENGTH)) || href)].slice(0, MAX_TITLE_LENGTH).join('');
      const url = withoutAnchor(href);
      const identifiers = { url, urlKey: threadKey(href), embedKey: article.key || null };
      const postId = await addPost(tx, { title, body: '', status: 'published', ...identifiers });
      return addComment(tx, writing, { ...input, postId, title });
    }),
  );
}

/** The URL at which an article's frame shows a comment. A URL whose fragment is a route must stay as it is. */
export function atComment(articleUrl: string, id: number): string {
  return /#[!/]/.test(articleUrl) ? articleUrl : `${articleUrl.split('#')[0]}#thicket-c${id}`;
}
