// Edits the HTML that Next has rendered: its runtime and payload come out, and our script and the comments go in.
// Next has no settings for this, so contract.test.ts checks these patterns against the build.
// User text cannot match them, because "<" is escaped in it and it has no element with an id.
import { decodeHTMLStrict } from 'entities';
import { pageParts } from '@/lib/core/page-parts';
import { basePath } from '@/lib/core/urls/base-path';

const NEXT_SCRIPTS = /<script\b[^>]*>[^<]*<\/script>|<link rel="preload" as="script"[^>]*>/g;
const NEXT_STYLESHEETS = /(?:<link rel="stylesheet" href="\/_next\/[^>]*>)+/;
const NEXT_LINKS = /<link rel="\w+" href="(?=\/_next\/)/g;
const PART = /<page-part(?: data-key="([^"]*)")?>(.*?)<\/page-part>/gs;
const THREAD = /<div id="thread"[^>]*>/;
/** Scripts go before this, because an inline script that follows a stylesheet has to wait for it. */
const FIRST_STYLESHEET = /<link rel="stylesheet"|<style>|<\/head>/;

interface Additions {
  scriptTags: string;
  /** Inlined in place of the site's stylesheet. */
  css?: string;
  headHtml?: string;
  comments?: Buffer[];
}

/** See components/ui/cached-part.tsx. */
function unwrapPart(_element: string, key: string | undefined, html: string): string {
  // A copy, because a part of a string keeps the whole page in memory.
  const copy = (text: string): string => Buffer.from(text).toString();
  if (key) pageParts.set(copy(decodeHTMLStrict(key)), copy(html));
  return html;
}

/** Returns the page in pieces: the HTML before the comments, the comments, and the rest. */
export function finishDocument(html: string, { scriptTags, css, headHtml, comments }: Additions): Buffer[] {
  let page = html.replace(NEXT_SCRIPTS, '').replace(PART, unwrapPart);
  if (css) page = page.replace(NEXT_STYLESHEETS, () => `<style>${css}</style>`);
  if (basePath()) page = page.replace(NEXT_LINKS, (start) => start + basePath());
  page = page.replace(FIRST_STYLESHEET, (found) => scriptTags + found);
  if (headHtml) page = page.replace('</head>', (end) => headHtml + end);
  if (!comments) return [Buffer.from(page)];
  const thread = THREAD.exec(page);
  if (!thread) throw new Error('The page has no place for its comments');
  const inside = thread.index + thread[0].length;
  return [Buffer.from(page.slice(0, inside)), ...comments, Buffer.from(page.slice(inside))];
}
