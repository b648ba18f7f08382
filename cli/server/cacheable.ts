// Which requests share one response, and under which address.
import type { IncomingMessage } from 'node:http';
import { SESSION_COOKIE } from '@/lib/accounts/sessions';
import { parseId } from '@/lib/url';
import { POST_ORDERS } from '@/lib/posts/list';
import { SORTS } from '@/lib/thread/order';

export interface Cacheable {
  /** The address with only the parameters that matter, in a fixed order. */
  url: string;
  /** What it is made from: one post, any of them, or only the build. */
  dependsOn: number | 'content' | 'build';
}

const FIRST_PAGES = Array.from({ length: 20 }, (_, index) => String(index + 1));
const LIST_PARAMETERS = { sort: POST_ORDERS, page: FIRST_PAGES };
const THREAD_PARAMETERS = { sort: SORTS, show: ['all'] };
/** These change a page and have endless values. Parameters that no page knows are dropped instead. */
const OPEN_ENDED = ['q', 'author', 'new', 'only', 'after', 'at', 'done', '_rsc'];

export function cacheable({ url = '/', headers }: IncomingMessage): Cacheable | undefined {
  const [path = '', query] = url.split(/\?(.*)/, 2);
  if (path.startsWith('/_next/static/')) return { url: path, dependsOn: 'build' };
  const isPersonal = headers.cookie?.includes(SESSION_COOKIE);
  const wantsPayload = headers.rsc !== undefined || headers['next-router-prefetch'] !== undefined;
  if (isPersonal || wantsPayload) return undefined;

  if (path === '/') return withKnown(path, query, LIST_PARAMETERS, 'content');
  if (path === '/feed') return { url: path, dependsOn: 'content' };
  const [, id, feed] = /^\/posts\/(\d+)(\/feed)?$/.exec(path) ?? [];
  const postId = parseId(id);
  return postId ? withKnown(path, query, feed ? {} : THREAD_PARAMETERS, postId) : undefined;
}

function withKnown(
  path: string,
  query: string | undefined,
  known: Record<string, readonly string[]>,
  dependsOn: Cacheable['dependsOn'],
): Cacheable | undefined {
  if (!query) return { url: path, dependsOn };
  const given = new URLSearchParams(query);
  if (OPEN_ENDED.some((name) => given.has(name))) return undefined;
  const kept: string[] = [];
  for (const [name, values] of Object.entries(known)) {
    const value = given.get(name);
    if (value === null) continue;
    if (!values.includes(value)) return undefined;
    kept.push(`${name}=${value}`);
  }
  return { url: kept.length > 0 ? `${path}?${kept.join('&')}` : path, dependsOn };
}
