import { escapeUTF8 } from 'entities';
import type { MarkdownIt, StateInline, Token } from 'markdown-it';
import { bareLinks } from './bare-links';
import {
  budgetFor,
  countTokens,
  isTooDeep,
  maxHtmlLength,
  MAX_NESTING,
  OverBudget,
  consumeForAttributes,
} from './budget';
import { code } from './code';
import type { RenderEnv, RenderOptions } from './env';
import { footnotes } from './footnotes';
import { images } from './images';
import { preserveText } from './preserve-text';
import { maths } from './maths';
import { cjkFriendly, markdownIt } from './packages';
import { mentions } from './mentions';
import { plainText } from '../html/plain-text';
import { LINK_REL, demoteHeading } from '../html/policy';
import { spoilers } from './spoilers';

/** Increment this when the HTML for a source changes. Each site then re-renders its stored texts. */
export const RENDERER_VERSION = 3;

/** Matches the start of any inline rule: markdown-it's own, then spoilers, mentions and bare links. */
const MARK = /[\n!#$%&*+\-:<=>@[\\\]^_`{}~|＠]|www\./gi;

/** Consumes text up to the next mark. markdown-it's own rule would skip over the marks that Thicket adds. */
function plainRun(state: StateInline, silent: boolean): boolean {
  MARK.lastIndex = state.pos;
  const end = Math.min(MARK.exec(state.src)?.index ?? Infinity, state.posMax);
  if (end === state.pos) return false;
  if (!silent) state.pending += state.src.slice(state.pos, end);
  state.pos = end;
  return true;
}

let parser: MarkdownIt | undefined;

function createParser(): MarkdownIt {
  const markdown = markdownIt()({ html: false, linkify: true, breaks: true, maxNesting: MAX_NESTING });
  markdown.inline.ruler.at('text', plainRun);
  for (const plugin of [
    countTokens,
    cjkFriendly().default,
    bareLinks,
    code,
    maths,
    footnotes,
    spoilers,
    mentions,
    images,
    preserveText,
  ])
    markdown.use(plugin);
  const defaultValidateLink = markdown.validateLink;
  markdown.validateLink = (url) => defaultValidateLink(url) && !/^\s*data:/i.test(url);
  const defaultNormalizeLink = markdown.normalizeLink.bind(markdown);
  // Without a scheme, "www.example.com" would be a relative link.
  markdown.normalizeLink = (url) => defaultNormalizeLink(url.replace(/^www\./i, 'https://$&'));
  return markdown;
}

/**
 * Renders the Markdown that docs/writing.md describes. Raw HTML is escaped. A source that exceeds its budget is
 * rendered as plain text.
 */
export function renderMarkdown(source: string, { referents, maths }: RenderOptions = {}): string {
  const markdown = (parser ??= createParser());
  try {
    return render(markdown, source, { referents, maths, budget: budgetFor(source) });
  } catch (error) {
    if (error instanceof OverBudget) return asPlainText(source);
    throw error;
  }
}

function render(markdown: MarkdownIt, source: string, env: RenderEnv): string {
  const { budget } = env;
  const tokens = markdown.parse(source, env);
  if (isTooDeep(tokens)) return asPlainText(source);
  consumeForAttributes(budget, tokens);
  for (const token of tokens) adapt(token);
  const allowed = budget.enrichment.length;
  const html = markdown.renderer.render(tokens, markdown.options, env).trimEnd();
  const enriched = allowed - budget.enrichment.length;
  return html.length - enriched > maxHtmlLength(source) || plainText(html) === '' ? asPlainText(source) : html;
}

function adapt(token: Token): void {
  if (token.type.startsWith('heading_')) token.tag = demoteHeading(token.tag);
  // The content security policy forbids style attributes.
  const alignment = /text-align:(\w+)/.exec(String(token.attrGet('style')))?.[1];
  if (alignment) token.attrs = [['align', alignment]];
  let link: Token | undefined;
  token.children?.forEach((child, index, children) => {
    if (child.type === 'image') child.meta = { isInLink: link !== undefined };
    if (child.type === 'link_open') (link = child).attrSet('rel', LINK_REL);
    if (child.type !== 'link_close') return;
    // A link without text shows its URL.
    if (children[index - 1] === link) {
      Object.assign(child, { type: 'html_inline', content: `${escapeUTF8(String(link?.attrGet('href')))}</a>` });
    }
    link = undefined;
  });
}

function asPlainText(source: string): string {
  return source === '' ? '' : `<p>${escapeUTF8(source).replaceAll('\n', '<br>\n')}</p>`;
}
