// Converts TeX between dollar signs to MathML, which browsers render natively.
import { escapeUTF8 } from 'entities';
import type { MarkdownIt, StateBlock, StateInline, Token } from 'markdown-it';
import type { IOptions, Transformer } from 'sanitize-html';
import type temml from 'temml';
import { lazyPackage } from '@/lib/core/runtime/lazy-package';
import { sanitizer } from '../html/sanitize';
import { enrich } from './enrich';
import { envOf, type RenderEnv } from './env';

const converter = lazyPackage<typeof temml>('temml');

/** As in Pandoc, `$` must touch the formula on both sides and not be followed by a digit, so "$5-$10" is text. */
const FORMULA = /\$\$((?:\\[^]|[^$\\]){1,5000})\$\$|\$(?!\s)((?:\\[^]|[^$\\`]){1,1000})(?<!\s)\$(?!\d)/y;
/** Comments, phantoms, labels and macros would hide what was typed. */
const HIDING =
  /(?<!\\)(\\\\)*(%|\\([hv]?phantom|[egx]?def|(future)?let|(re)?newcommand|providecommand|label|mathchoice)(?![a-z]))/;

/** Temml draws lines with styles, and with <menclose>, which Chromium lacks. maths.css draws them from `notation`. */
const drawLines: Transformer = (tagName, attribs) => {
  const sides = Array.from(
    attribs.style?.matchAll(/border(?:-(top|bottom|left|right))?:/g) ?? [],
    ([, side]) => side ?? 'box',
  );
  const notation = [attribs.notation ?? [], sides].flat().join(' ');
  return { tagName: tagName === 'menclose' ? 'mrow' : tagName, attribs: { ...attribs, ...(notation && { notation }) } };
};

/** Ids, links and styles are dropped: they could clash with the page or its content security policy. */
const MATHML: IOptions = {
  allowedTags: `math mfrac mi mmultiscripts mn mo mover mpadded mprescripts mroot mrow ms mspace msqrt mstyle
    msub msubsup msup mtable mtd mtext mtr munder munderover none`.split(/\s+/),
  allowedAttributes: {
    '*': `accent accentunder columnspan depth display displaystyle fence form height largeop linethickness lspace
      mathsize mathvariant maxsize minsize movablelimits notation rspace scriptlevel separator stretchy symmetric
      voffset width`.split(/\s+/),
  },
  allowedClasses: { mtd: ['tml-left', 'tml-right'] },
  transformTags: { '*': drawLines },
};

/** A formula that cannot be drawn is shown as it was typed. */
export function renderMaths(tex: string, marker: string, { budget }: RenderEnv): string {
  const typed = escapeUTF8(marker + tex + marker);
  if (HIDING.test(tex)) return `<code>${typed}</code>`;
  const { renderToString } = converter();
  const sanitize = sanitizer();
  const options = { displayMode: marker === '$$', throwOnError: true, maxSize: [20, 200] as [number, number] };
  // Quoting a comment reads the TeX source from `alttext`.
  const convert = (): string =>
    sanitize(renderToString(tex, options), MATHML).replace('<math', () => `<math alttext="${escapeUTF8(tex.trim())}"`);
  return enrich(budget, convert) ?? `<code>${typed}</code>`;
}

function inlineFormula(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== '$' || !envOf(state).maths) return false;
  FORMULA.lastIndex = state.pos;
  const [whole, displayed, inline] = FORMULA.exec(state.src) ?? [];
  if (!whole || state.pos + whole.length > state.posMax) return false;
  if (!silent)
    Object.assign(state.push('maths', '', 0), { content: displayed ?? inline, markup: displayed ? '$$' : '$' });
  state.pos += whole.length;
  return true;
}

/** Parses a formula between two `$$` lines as a block, so that a line starting with `-` or `+` is not a list. */
function blockFormula(state: StateBlock, first: number, end: number, silent: boolean): boolean {
  const textOf = (line: number): string => state.getLines(line, line + 1, state.blkIndent, false).trim();
  if (!envOf(state).maths || textOf(first) !== '$$') return false;
  let last = first + 1;
  while (last < end && !['', '$$'].includes(textOf(last))) last++;
  if (last === end || last === first + 1 || textOf(last) === '') return false;
  if (silent) return true;
  const content = state.getLines(first + 1, last, state.blkIndent, false);
  Object.assign(state.push('maths', '', 0), { content, markup: '$$' });
  state.line = last + 1;
  return true;
}

export function maths({ block, inline, renderer }: MarkdownIt): void {
  inline.ruler.before('escape', 'maths', inlineFormula);
  block.ruler.before('fence', 'maths', blockFormula, { alt: ['paragraph'] });
  renderer.rules.maths = (tokens, index, _options, env) => {
    const { content, markup, block: isBlock } = tokens[index] as Token;
    const html = renderMaths(content, markup, envOf({ env }));
    return isBlock ? `<p>${html}</p>\n` : html;
  };
}
