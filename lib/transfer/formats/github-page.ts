// Utterances, Giscus and Gitalk open an issue or a discussion for each page. This finds out which page that was.
import { webPath, webUrl } from '@/lib/core/urls/url-key';
import type { PageFacts } from '../records/pages';

/** A line that is only a URL, bare or as a link to itself. */
const LINK_LINE = /^(?:\[https?:[^\n]*\]\((https?:\S+)\)|<?(https?:\/\/[^\s<>]+)>?)[ \t]*\r?$/gm;

/** Returns undefined for an ordinary issue that is not a page's thread. */
export function pageOfThread(title: string, body: string): PageFacts | undefined {
  // Utterances and Giscus write a heading first and the link last. Gitalk begins with the link.
  const heading = /^# (.*)/.exec(body)?.[1]?.trim();
  const links = Array.from(body.matchAll(LINK_LINE), ([, linked, bare]) => webUrl(linked ?? bare));
  const link = heading === undefined ? (/^https?:/.test(body) ? links[0] : undefined) : links.at(-1);
  const titleUnless = (isPlace: (text: string) => boolean): string | undefined =>
    [heading, title].find((text) => text && !webUrl(text) && !isPlace(text));

  if (webUrl(title)) return { name: title, title: titleUnless(() => false) };
  // The link is the first commenter's URL, so it may be a preview or have a query. Unlike the title, it has the
  // extension.
  if (link) {
    const name = isPathOf(link, title) ? new URL(link).pathname : webPath(link);
    return { name, siteUrl: link, title: titleUnless((text) => isPathOf(link, text)) };
  }
  const mayBePath = /^[^\s:]+$/.test(title) && (heading !== undefined || body === '' || title.includes('/'));
  const path = mayBePath && webPath(title === 'index' ? '/' : `/${title}`);
  if (path) return { name: path, title: titleUnless((text) => text === title) };
  return heading === title ? { name: title } : undefined;
}

/** Whether the text is the link's path as the widgets write it: without its first slash and its extension. */
function isPathOf(link: string, text: string): boolean {
  const bare = (path = ''): string => path.replace(/(\.\w+|\/)$/, '').replace(/\/index$/, '');
  return bare(new URL(link).pathname) === bare(webPath(`/${text}`));
}
