// Decides which requests may share a cached response, and what makes that response stale.
import type { IncomingMessage } from 'node:http';
import { FRAME_COOKIE, SESSION_COOKIE } from '@/lib/auth/sessions';
import { articleIn, findThreadOf } from '@/lib/embed/page';
import { pathOf, paths, searchParamsOf } from '@/lib/core/urls/paths';
import { POST_ORDERS } from '@/lib/posts/list';
import { SORTS } from '@/lib/thread/tree/order';
import { findPostIdOfComment } from '@/lib/thread/subthread';
import { parseId, withQuery } from '@/lib/core/urls/url';

export interface Cacheable {
  /** The URL to render, with only the parameters that matter, in a fixed order. */
  url: string;
  /** What invalidates it: a change to the post with this id, or to any post. `build` and `language` never go stale. */
  dependsOn: number | 'content' | 'language' | 'build';
  /** Set for a page of one post whose id is not in the URL. If the post is not found, `dependsOn` applies. */
  post?: {
    find: () => Promise<number | undefined>;
    /** Returns the cache key, if many URLs share the response. */
    keyFor?: (postId: number) => string;
  };
  /** The request's `Origin`, if the response depends on it. */
  origin?: string;
  /** Anyone can make up any number of such URLs, so they get a cache of their own and cannot evict other pages. */
  isOpenEnded?: boolean;
}

type Choices = Record<string, readonly string[]>;

const FIRST_PAGES = Array.from({ length: 20 }, (_, index) => String(index + 1));
const LIST_CHOICES = { sort: POST_ORDERS, page: FIRST_PAGES };
const THREAD_CHOICES = { sort: SORTS, show: ['all'] };
const EMBED_CHOICES = { ...THREAD_CHOICES, theme: ['light', 'dark'] };
/** These parameters have unlimited values, so they bypass the cache. Unknown parameters are dropped instead. */
const UNCACHED = ['q', 'author', 'new', 'only', 'after', 'at', 'done'];
const API_READS = /^\/(?:(posts|tags|site|openapi\.json)|posts\/(\d+)(?:\/comments)?|comments\/(\d+))$/;
const BUILT = [paths.nextAssets, paths.script, paths.countScript, paths.icon];
const TRANSLATED_SCRIPTS = [paths.embedScript, paths.recentScript];

export function isBuiltFile(url: string): boolean {
  return [...BUILT, ...TRANSLATED_SCRIPTS].some(({ matches }) => matches(url));
}

export function cacheable({ url = '', headers }: IncomingMessage): Cacheable | undefined {
  const path = pathOf(url);
  if (paths.api.matches(path)) return headers.authorization ? undefined : apiRead(url, path);
  if (BUILT.some(({ matches }) => matches(path))) return { url: path, dependsOn: 'build' };
  if (TRANSLATED_SCRIPTS.some(({ matches }) => matches(path))) return { url: path, dependsOn: 'language' };
  if (paths.embedCounts.matches(path) || paths.embedRecent.matches(path))
    return { url, dependsOn: 'content', origin: headers.origin, isOpenEnded: true };
  if (headers.cookie?.includes(SESSION_COOKIE)) return undefined;

  const query = searchParamsOf(url);
  function page(choices: Choices, dependsOn: Cacheable['dependsOn']): Cacheable | undefined {
    const chosen = chosenIn(query, choices);
    return chosen && { url: withQuery(path, chosen), dependsOn };
  }
  const [postId, feedPostId, commentId] = [paths.post, paths.postFeed, paths.comment].map(({ idIn }) => idIn(path));
  if (postId) return page(THREAD_CHOICES, postId);
  if (paths.embed.matches(path)) return headers.cookie?.includes(FRAME_COOKIE) ? undefined : embed(query);
  if (paths.home.matches(path)) return page(LIST_CHOICES, 'content');
  if (paths.feed.matches(path)) return { url: path, dependsOn: 'content' };
  if (paths.about.matches(path)) return page({}, 'content');
  if (paths.tags.matches(path)) return page({ page: FIRST_PAGES }, 'content');
  if (paths.tag.matches(path) || paths.tagFeed.matches(path)) {
    const tagPage = page(LIST_CHOICES, 'content');
    return tagPage && { ...tagPage, isOpenEnded: true };
  }
  if (feedPostId) return page({}, feedPostId);
  const commentPage = commentId ? page(THREAD_CHOICES, 'content') : undefined;
  return commentPage && { ...commentPage, post: { find: () => findPostIdOfComment(commentId as number) } };
}

/** A profile is left out, because a change to one raises no version. */
function apiRead(url: string, path: string): Cacheable | undefined {
  const [, list, postId, commentId] = API_READS.exec(path.slice(paths.api().length)) ?? [];
  const [post, comment] = [parseId(postId), parseId(commentId)];
  if (!list && !post && !comment) return undefined;
  return {
    url,
    dependsOn: post ?? 'content',
    post: comment ? { find: () => findPostIdOfComment(comment) } : undefined,
    isOpenEnded: url !== path,
  };
}

/** Returns the parameters that belong in the cache key, or undefined if the query is not cacheable. */
function chosenIn(query: URLSearchParams, choices: Choices): Record<string, string> | undefined {
  if (UNCACHED.some((name) => query.get(name))) return undefined;
  const chosen: Record<string, string> = {};
  for (const [name, values] of Object.entries(choices)) {
    const value = query.get(name);
    if (value === null) continue;
    if (!values.includes(value)) return undefined;
    chosen[name] = value;
  }
  return chosen;
}

/** `back` is left out, since only the frame's script reads it. So are `lang` and `pagelang`: the cache adds the language. */
function embed(query: URLSearchParams): Cacheable | undefined {
  const chosen = chosenIn(query, EMBED_CHOICES);
  if (!chosen) return undefined;
  const article = { url: query.get('url') ?? '', key: query.get('key') ?? '', title: query.get('title') ?? '' };
  async function find(): Promise<number | undefined> {
    const found = await findThreadOf(articleIn(article));
    return found.ok ? found.value?.id : undefined;
  }
  const keyFor = (postId: number): string => `embed ${postId} ${chosen.sort} ${chosen.show} ${chosen.theme}`;
  return {
    url: paths.embed({ ...article, ...chosen }),
    dependsOn: 'content',
    post: { find, keyFor },
    isOpenEnded: true,
  };
}
