import { escapeUTF8 } from 'entities';
import markdownIt, { type Token } from 'markdown-it';
import { budgetFor, countTokens, longestHtml, OverBudget, spendOnAttributes, type Budget } from './budget';
import { plainText } from './plain-text';
import { LINK_REL, demoteHeading } from './policy';

const MAX_NESTING = 40;

const markdown = markdownIt({ html: false, linkify: true, breaks: true, maxNesting: MAX_NESTING });
countTokens(markdown);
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

/**
 * Renders CommonMark with tables, strikethrough, bare links and hard line breaks. Raw HTML is escaped. A source that
 * exceeds its budget is rendered as plain text.
 */
export function renderMarkdown(source: string): string {
  try {
    return render(source, budgetFor(source));
  } catch (error) {
    if (error instanceof OverBudget) return asTyped(source);
    throw error;
  }
}

function render(source: string, budget: Budget): string {
  const env = { budget };
  const tokens = markdown.parse(source, env);
  // The parser drops whatever is nested deeper than its limit.
  if (tokens.some((token) => token.level >= MAX_NESTING - 2)) return asTyped(source);
  spendOnAttributes(budget, tokens);
  for (const token of tokens) adapt(token);
  const html = markdown.renderer.render(tokens, markdown.options, env).trimEnd();
  if (html.length > longestHtml(source) || plainText(html) === '') return asTyped(source);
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
