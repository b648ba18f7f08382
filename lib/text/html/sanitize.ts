import type { IOptions, Transformer } from 'sanitize-html';
import { lazyPackage } from '@/lib/core/runtime/lazy-package';
import { OMITTED } from './translate-labels';
import { LINK_REL, demoteHeading } from './policy';

export const sanitizer = lazyPackage<typeof import('sanitize-html')>('sanitize-html');

// No div, article, details or section: a browser that repairs bad nesting must not close the page's own elements.
const TAGS = `a abbr b blockquote br caption cite code dd del dl dt em figcaption figure h2 h3 h4 h5 h6 hr i ins kbd li
  ol p pre q rp rt ruby s samp small strong sub sup table tbody td tfoot th thead tr u ul var`.split(/\s+/);

const RENAMED = {
  div: 'p',
  center: 'p',
  address: 'p',
  section: 'p',
  summary: 'p',
  strike: 's',
  tt: 'code',
  acronym: 'abbr',
};

function rename(tagName: string): Transformer {
  return (_tag, attribs) => ({ tagName, attribs });
}

const OPTIONS: IOptions = {
  // No iframe survives, because each is transformed into a link. If it were not listed, its fallback content would be
  // added to the link's label.
  allowedTags: [...TAGS, 'iframe'],
  allowedAttributes: {
    a: ['href', 'title', 'rel'],
    abbr: ['title'],
    ol: ['start'],
    p: ['dir'],
    pre: ['tabindex'],
    td: ['colspan', 'rowspan', 'align'],
    th: ['colspan', 'rowspan', 'align'],
  },
  allowedClasses: { i: [OMITTED.className] },
  allowedSchemes: ['http', 'https', 'mailto', 'ftp'],
  nestingLimit: 40,
  exclusiveFilter: ({ tag, attribs }) => (tag === 'a' && !attribs.href ? 'excludeTag' : false),
  transformTags: {
    ...Object.fromEntries(Object.entries(RENAMED).map(([from, to]) => [from, rename(to)])),
    ...Object.fromEntries(['h1', 'h2', 'h3', 'h4', 'h5'].map((tag) => [tag, rename(demoteHeading(tag))])),
    pre: () => ({ tagName: 'pre', attribs: { tabindex: '0' } }),
  },
};

/** Makes foreign HTML safe. Images and embeds become links, and relative links are resolved against `baseUrl`. */
export function sanitizeHtml(html: string, baseUrl?: string): string {
  const link = (href = ''): Record<string, string> => ({
    href: href && baseUrl && URL.canParse(href, baseUrl) ? new URL(href, baseUrl).href : href,
    rel: LINK_REL,
  });
  const embed: Transformer = (_tag, { src, alt, title }) => {
    const label = alt?.trim() || title?.trim();
    if (label || !src?.startsWith('data:')) return { tagName: 'a', attribs: link(src), text: label || src };
    return { tagName: 'i', attribs: { class: OMITTED.className }, text: OMITTED.text };
  };
  const anchor: Transformer = (_tag, { href, title }) => ({
    tagName: 'a',
    attribs: { ...link(href), ...(title && { title }) },
  });
  const transformTags = { ...OPTIONS.transformTags, a: anchor, img: embed, iframe: embed, video: embed, audio: embed };
  return withFirstParagraph(withoutNestedLinks(sanitizer()(html, { ...OPTIONS, transformTags })).trim());
}

/** Some sites put `<p>` only between paragraphs. The first needs one too, to be spaced like the others. */
function withFirstParagraph(html: string): string {
  const firstBlock = html.search(/<(p|pre|blockquote|[uod]l|li|h\d|hr|table|figure)\b/);
  const lead = html.slice(0, Math.max(firstBlock, 0));
  const isBalanced = lead.match(/<(?!\/|br)/g)?.length === lead.match(/<\//g)?.length;
  return lead && isBalanced ? `<p>${lead}</p>${html.slice(firstBlock)}` : html;
}

/** Removes the inner link that results from a linked image. */
function withoutNestedLinks(html: string): string {
  let open = 0;
  return html.replace(/<a [^>]*>|<\/a>/g, (tag) => ((tag === '</a>' ? --open : open++) === 0 ? tag : ''));
}
