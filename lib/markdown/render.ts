import { escapeUTF8 } from 'entities';
import markdownIt, { type Token } from 'markdown-it';
import { plainText } from './plain-text';
import { LINK_REL, demoteHeading } from './policy';

const MAX_NESTING = 40;
/** A reference link used thousands of times can make megabytes of HTML from one comment. */
const MAX_GROWTH = 30;

const markdown = markdownIt({ html: false, linkify: true, breaks: true, maxNesting: MAX_NESTING });
// File names such as "README.md" look like bare domains, so a link needs its scheme or "www.".
markdown.linkify.set({ fuzzyLink: false, fuzzyEmail: true });
markdown.linkify.add('www.', {
  validate: (text: string, start: number) =>
    /^[\w-]+(\.[\w-]+)+([/?#]([^\s<>]*[^\s<>.,:;!?'")\]*_~])?)?/.exec(text.slice(start))?.[0].length ?? 0,
  normalize: (match: { url: string }) => void (match.url = `https://${match.url}`),
});
const defaultValidateLink = markdown.validateLink;
markdown.validateLink = (url) => defaultValidateLink(url) && !/^\s*data:/i.test(url);

markdown.renderer.rules.image = (tokens, index, options, env, renderer) => {
  const image = tokens[index] as Token;
  const source = String(image.attrGet('src') ?? '');
  const label = escapeUTF8(renderer.renderInlineAsText(image.children ?? [], options, env) || source);
  return image.meta?.isInLink ? label : `<a href="${escapeUTF8(source)}" rel="${LINK_REL}">${label}</a>`;
};

/** CommonMark with tables, strikethrough, bare links and typed line breaks. Raw HTML stays text. */
export function renderMarkdown(source: string): string {
  const env = {};
  const tokens = markdown.parse(source, env);
  // The parser drops whatever is nested deeper than its limit.
  if (tokens.some((token) => token.level >= MAX_NESTING - 2)) return asTyped(source);
  for (const token of tokens) adapt(token);
  const html = markdown.renderer.render(tokens, markdown.options, env).trimEnd();
  if (html.length > MAX_GROWTH * source.length + 1000 || plainText(html) === '') return asTyped(source);
  // Code scrolls sideways, so the keyboard must be able to reach it.
  return html.replaceAll('<pre>', '<pre tabindex="0">');
}

function adapt(token: Token): void {
  if (token.type.startsWith('heading_')) token.tag = demoteHeading(token.tag);
  // The content security policy forbids style attributes.
  const alignment = /text-align:(\w+)/.exec(String(token.attrGet('style')))?.[1];
  if (alignment) token.attrs = [['align', alignment]];
  let isInLink = false;
  for (const child of token.children ?? []) {
    if (child.tag === 'a') isInLink = child.nesting === 1;
    if (child.type === 'link_open') child.attrSet('rel', LINK_REL);
    if (child.type === 'image') child.meta = { isInLink };
  }
}

function asTyped(source: string): string {
  return source === '' ? '' : `<p>${escapeUTF8(source).replaceAll('\n', '<br>\n')}</p>`;
}
