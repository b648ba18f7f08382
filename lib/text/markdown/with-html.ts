// Other comment systems allow HTML in Markdown. Thicket's renderer would show those tags as text.
import { escapeUTF8 } from 'entities';
import type { MarkdownIt, Token } from 'markdown-it';
import { cjkFriendly, markdownIt } from './packages';
import { budgetFor, countTokens, isTooDeep, MAX_NESTING, OverBudget, consumeForAttributes } from './budget';

const ELEMENTS = `a abbr acronym address audio b big blockquote br button caption center cite code dd del details dfn div dl dt
  em embed figcaption figure font form h[1-6] hr i iframe img input ins kbd li mark object ol p picture pre q rp rt ruby s samp
  script section small source span strike strong style sub summary sup svg table tbody td tfoot th thead tr tt u ul var video`;
/** Any other tag, such as the `<T>` of `List<T>`, was meant as text. */
const MARKUP = new RegExp(`<(!--|/?(${ELEMENTS.replace(/\s+/g, '|')})(?![\\w-]))`, 'i');

let parser: MarkdownIt | undefined;

function createParser(): MarkdownIt {
  const markdown = markdownIt()({ html: true, linkify: true, breaks: true, maxNesting: MAX_NESTING })
    .use(countTokens)
    .use(cjkFriendly().default);
  markdown.renderer.rules.html_inline = (tokens, index) => {
    const tag = tokens[index]?.content ?? '';
    return MARKUP.test(tag) ? tag : escapeUTF8(tag);
  };
  return markdown;
}

function holdsHtml({ type, content, children }: Token): boolean {
  return type.startsWith('html_') ? MARKUP.test(content) : (children?.some(holdsHtml) ?? false);
}

/**
 * Renders to unsanitised HTML if the source has HTML outside code. Returns undefined if it has none, or if it exceeds
 * its budget.
 */
export function renderIfHtml(source: string): string | undefined {
  if (!MARKUP.test(source)) return undefined;
  const markdown = (parser ??= createParser());
  try {
    const env = { budget: budgetFor(source) };
    const tokens = markdown.parse(source, env);
    if (!tokens.some(holdsHtml) || isTooDeep(tokens)) return undefined;
    consumeForAttributes(env.budget, tokens);
    return markdown.renderer.render(tokens, markdown.options, env);
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
}
