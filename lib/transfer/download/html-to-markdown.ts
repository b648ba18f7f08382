import { decodeHTML } from 'entities';

interface Open {
  tag: string;
  href?: string;
  /** The element's Markdown so far is these two together. Only the short `text` is looked at while it grows. */
  settled: string;
  text: string;
  items: number;
  /** It is code, or inside code. */
  isCode: boolean;
}

const MARKS: Record<string, string> = { b: '**', strong: '**', i: '*', em: '*', s: '~~', del: '~~' };
const LONGEST_UNSETTLED = 500;
const BLOCKS = /^(p|[ou]l|d[ldt]|table|caption|figure|figcaption)$/;

/** Text that Markdown will show as it stands. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*[\]<~]|(?<!\w)_|_(?!\w)|&(?=#?\w+;)/g, '\\$&')
    .replace(/^(\s*)([#>+=-])/, '$1\\$2')
    .replace(/^(\s*\d+)([.)]\s)/, '$1\\$2');
}

/** For stored HTML, whose tags are balanced and in which `<` and `>` occur only as their ends. */
export function htmlToMarkdown(html: string): string {
  const above: Open[] = [];
  let open: Open = { tag: '', settled: '', text: '', items: 0, isCode: false };
  for (const [, slash, tag, attributes = '', text] of html.matchAll(/<(\/?)(\w+)([^>]*)>|([^<]+)/g)) {
    const { isCode } = open;
    if (tag === undefined) {
      const words = decodeHTML(text ?? '');
      const flowing = words.replace(/\s+/g, ' ');
      open.text += isCode
        ? words
        : escapeMarkdown(/(^|\n)$/.test(open.text) && !(open.tag in MARKS) ? flowing.trimStart() : flowing);
    } else if (tag === 'br') open.text += isCode ? '\n' : '  \n';
    else if (tag === 'hr') open.text = asBlock(open.text, '---');
    else if (!slash) {
      above.push(open);
      const href = /href="([^"]*)"/.exec(attributes)?.[1];
      open = { tag, href, settled: '', text: '', items: 0, isCode: isCode || tag === 'pre' || tag === 'code' };
    } else {
      const outer = above.pop();
      if (!outer) continue;
      open.text = open.settled + open.text;
      outer.text = outer.tag === 'pre' ? outer.text + open.text : joined(outer, open);
      open = outer;
    }
    if (open.text.length > LONGEST_UNSETTLED) settle(open);
  }
  return (open.settled + open.text).trim();
}

/** Leaves in `text` only what decides how the next piece is joined on: the last visible character and what follows it. */
function settle(open: Open): void {
  const cut = Math.max(0, open.text.trimEnd().length - 1, open.text.length - LONGEST_UNSETTLED / 2);
  open.settled += open.text.slice(0, cut);
  open.text = open.text.slice(cut);
}

function asBlock(before: string, block: string): string {
  return block ? `${before.trimEnd()}\n\n${block}\n\n` : before;
}

/** The outer element's text, with the inner one's added. */
function joined(outer: Open, { tag, href, text }: Open): string {
  const inside = text.trim();
  const ticks = '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0) + 1);
  if (tag === 'pre') return asBlock(outer.text, `\`\`${ticks}\n${text.replace(/^\n+/, '').trimEnd()}\n\`\`${ticks}`);
  if (tag === 'code') return outer.text + (ticks.length > 1 ? `${ticks} ${text} ${ticks}` : `\`${text}\``);
  if (tag === 'blockquote') return asBlock(outer.text, inside.replace(/^/gm, '> '));
  if (/^h\d$/.test(tag)) return asBlock(outer.text, `${'#'.repeat(Number(tag[1]))} ${inside}`);
  if (BLOCKS.test(tag)) return asBlock(outer.text, inside);
  if (tag === 'td' || tag === 'th') return `${outer.text}${outer.items++ > 0 ? ' | ' : ''}${inside}`;
  if (tag === 'tr') return `${outer.text}${inside}  \n`;
  if (tag === 'li') {
    const marker = outer.tag === 'ol' ? `${++outer.items}. ` : '- ';
    return `${outer.text}${marker}${inside.replaceAll('\n', `\n${' '.repeat(marker.length)}`)}\n`;
  }
  if (href) return `${outer.text}[${inside}](<${decodeHTML(href).replace(/[<>\s]/g, encodeURIComponent)}>)`;
  const mark = inside && MARKS[tag];
  return outer.text + (mark ? text.replace(inside, () => mark + inside + mark) : text);
}
