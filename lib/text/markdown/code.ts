import { escapeUTF8 } from 'entities';
import type { HLJSApi } from 'highlight.js';
import type { MarkdownIt, Token } from 'markdown-it';
import { lazyPackage } from '@/lib/core/runtime/lazy-package';
import { enrich } from './enrich';
import { envOf, type RenderEnv } from './env';
import { renderMaths } from './maths';

const highlighter = lazyPackage<HLJSApi>('highlight.js');

/** Code scrolls sideways, so it needs a tabindex for keyboard users. */
function block(html: string, language?: string): string {
  return `<pre tabindex="0"><code${language ? ` class="language-${escapeUTF8(language)}"` : ''}>${html}</code></pre>\n`;
}

function renderFence({ info, content }: Token, env: RenderEnv): string {
  const [word = '', ...others] = info.trim().split(/\s+/);
  const language = word.toLowerCase();
  if (env.maths && info.trim() === 'math') return `<p>${renderMaths(content, '$$', env)}</p>\n`;
  // highlight.js would accept an Object property such as "constructor" as a language.
  const isKnown = language !== '' && !(language in {}) && highlighter().getLanguage(language) !== undefined;
  const highlight = (): string => highlighter().highlight(content, { language, ignoreIllegals: true }).value;
  const code = block((isKnown && enrich(env.budget, highlight)) || escapeUTF8(content), isKnown ? language : '');
  // Other text on the fence's line is a file name or misplaced code, and is shown as a caption.
  const caption = (isKnown ? others : [word, ...others]).join(' ');
  return caption ? `<figure><figcaption>${escapeUTF8(caption)}</figcaption>${code}</figure>\n` : code;
}

export function code({ renderer }: MarkdownIt): void {
  renderer.rules.fence = (tokens, index, _options, env) => renderFence(tokens[index] as Token, envOf({ env }));
  renderer.rules.code_block = (tokens, index) => block(escapeUTF8(tokens[index]?.content ?? ''));
}
