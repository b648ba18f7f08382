/** Parameters that say how a reader came to a page, and not which page it is. */
const TRACKING =
  /^(utm_\w*|(fb|g|d|ms|y|tw|tt)clid|[gw]braid|mc_[ce]id|_ga|_gl|_hs\w+|mkt_tok|igshid|ref(_src|_url)?|fb_\w+|replytocom)$/i;

/** The URL in normal form, if it is an http or https one. */
export function webUrl(given: string | null | undefined): string | undefined {
  const text = given?.trim() ?? '';
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) return undefined;
  const url = new URL(text);
  url.username = url.password = '';
  return url.href;
}

/** Like `webUrl`, for a typed URL that may lack its scheme. */
export function typedWebUrl(text: string): string | undefined {
  return webUrl(/^[^\s/:@.]+\.[^\s/:@]+(:\d+)?(\/|$)/.test(text) ? `https://${text}` : text);
}

/**
 * A key that is the same for all URLs of one page. It ignores the scheme, "www.", doubled and trailing slashes, an
 * index file, tracking parameters, the order of the other parameters, and a fragment that is not a route. Imports store
 * it, so it must never change. Threads are looked up by `pageKey`.
 */
export function urlKey(pageUrl: string): string | undefined {
  const href = webUrl(pageUrl);
  if (!href) return undefined;
  const url = new URL(href);
  const path = url.pathname
    .replace(/%[\da-f]{2}/gi, normalEscape)
    .replace(/\/{2,}/g, '/')
    .replace(/\/(index\.(html?|php))?$/, '');
  const query = new URLSearchParams([...url.searchParams].filter(([name]) => !TRACKING.test(name)));
  query.sort();
  const route = /^#[!/]./.test(url.hash) ? url.hash.replace(/\/$/, '') : '';
  return url.host.replace(/^www\./, '') + path + (query.size > 0 ? `?${query}` : '') + route;
}

function normalEscape(escape: string): string {
  const character = String.fromCharCode(parseInt(escape.slice(1), 16));
  return /[\w.~-]/.test(character) ? character : escape.toUpperCase();
}

/** A route's `id` that is a number, a hash or a code names a page. Any other names a heading, as in Docsify. */
const PAGE_ID = /^[\da-f-]*\d[\da-f-]*$|[A-Z]/;

/**
 * Normalises a `urlKey` further: it unescapes punctuation, and drops headings and tracking parameters from a route. It
 * is idempotent.
 */
export function pageKey(key: string): string {
  const [page = '', route] = key.split('#');
  const folded = page.replace(/^[^?]*/, unescapePunctuation);
  if (route === undefined) return folded;
  const [, path = '', search] = /^([^?]*)(.*)$/s.exec(route) ?? [];
  const namesPage = ([name, value]: [string, string]): boolean =>
    !TRACKING.test(name) && (name !== 'id' || PAGE_ID.test(value));
  const query = new URLSearchParams([...new URLSearchParams(search)].filter(namesPage));
  query.sort();
  const rest = unescapePunctuation(path).replace(/\/+$/, '') + (query.size > 0 ? `?${query}` : '');
  return rest ? `${folded}#${rest}` : folded;
}

/** Leaves the URL's delimiters escaped. */
function unescapePunctuation(path: string): string {
  return path.replace(/%[\da-f]{2}/gi, (escape) => {
    const character = String.fromCharCode(parseInt(escape.slice(1), 16));
    return /[!-~]/.test(character) && !'/\\?#%'.includes(character) ? character : escape.toUpperCase();
  });
}

/** Stands in for the origin that a path lacks. */
const NO_ORIGIN = 'https://path.invalid';

/** The path in normal form, with its query and fragment, if the text is a path or a web URL. */
export function webPath(urlOrPath: string | null | undefined): string | undefined {
  const text = urlOrPath?.trim() ?? '';
  const href = webUrl(text.startsWith('/') ? NO_ORIGIN + text : text);
  return href?.slice(new URL(href).origin.length).replace(/^\/+/, '/');
}

/** The `pageKey` of a page whose site is not known. Unlike that of a URL, it begins with a slash. */
export function pathKey(urlOrPath: string): string {
  const key = pageKey(urlKey(NO_ORIGIN + (webPath(urlOrPath) ?? '')) ?? '');
  return key.replace(/^[^/?#]*\/?/, '/');
}

export function isPathKey(key: string): boolean {
  return key.startsWith('/');
}

/** The key under which a thread is stored, for a URL or a path. */
export function threadKey(urlOrPath: string, isFoundByPath = false): string {
  const key = isFoundByPath ? undefined : urlKey(urlOrPath);
  return key === undefined ? pathKey(urlOrPath) : pageKey(key);
}

/** A key that is the same for all spellings of a URL's origin. Undefined for a path. */
export function siteKey(url: string | null | undefined): string | undefined {
  const href = webUrl(url);
  return href && urlKey(new URL(href).origin);
}

/** Whether the URL is that of a preview on someone's own computer or network. */
export function isPreviewUrl(url: string): boolean {
  return /^([^.]*|.*\.(localhost|local)|(0|10|127|192\.168|172\.(1[6-9]|2\d|3[01]))\.[\d.]+)$/.test(
    new URL(url).hostname,
  );
}

/** The decoded path, as the title of a page that has none. */
export function titleFromPath(page: string): string {
  const path = webPath(page) ?? page;
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}

/** Removes the fragment, unless it is a route such as `#/page` or `#!page`. */
export function withoutAnchor(url: string): string {
  return url.replace(/#(?![!/]).*/s, '');
}
