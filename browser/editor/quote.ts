// Turns what is selected in a thread back into Markdown.
import { escapeMarkdown, ticksAround } from '@/lib/text/html/escape-markdown';
import { all } from '../elements';
import { applyKeepingFocus, gapBefore, type Editor } from './change';

const MARKS: Record<string, string> = { STRONG: '**', B: '**', EM: '*', I: '*', S: '~~', DEL: '~~' };
const BLOCK = /^(P|DIV|H\d|UL|OL|TABLE|FIGURE|FIGCAPTION|BLOCKQUOTE)$/;

const asBlock = (text: string): string => `\n\n${text}\n\n`;
const asQuotation = (text: string): string => text.replace(/^/gm, '> ');
/** A placeholder for line breaks in code, so that `tidy` leaves them alone. */
const CODE_BREAK = '\0';

function tidy(markdown: string): string {
  return markdown.replace(/ *\n(?: *\n)+/g, '\n\n').trim();
}

/** The selected part of a node's text, unescaped. */
function textOf(node: Node, range: Range): string {
  if (!range.intersectsNode(node)) return '';
  if (node.nodeName === 'BR') return '\n';
  if (!(node instanceof Text)) return Array.from(node.childNodes, (child) => textOf(child, range)).join('');
  const start = node === range.startContainer ? range.startOffset : 0;
  return node.data.slice(start, node === range.endContainer ? range.endOffset : undefined);
}

function codeOf(element: Element, code: string): string {
  if (!code.trim()) return '';
  const ticks = ticksAround(code);
  if (element.nodeName === 'CODE') return ticks.length > 1 ? `${ticks} ${code} ${ticks}` : ticks + code + ticks;
  const language = element.querySelector('code')?.className.replace('language-', '') ?? '';
  return asBlock(`\`\`${ticks}${language}\n${code.replace(/\n$/, '')}\n\`\`${ticks}`.replaceAll('\n', CODE_BREAK));
}

/** Wraps the text in marks, leaving surrounding spaces outside them. */
function marked(text: string, mark: string): string {
  return text.replace(/\S(?:[^]*\S)?/, (content) => mark + content + mark);
}

/** Prefixes the first line with `first`, and the others with `later`. */
function prefixed(markdown: string, first: string, later = first): string {
  return first + tidy(markdown).replace(/[\n\0]/g, (lineBreak) => lineBreak + later);
}

function listItem(item: Element, markdown: string): string {
  const list = item.parentElement;
  let number = list instanceof HTMLOListElement ? list.start - 1 : NaN;
  for (const sibling of list?.children ?? []) {
    number = Number(sibling.getAttribute('value') ?? number + 1);
    if (sibling === item) break;
  }
  const mark = Number.isNaN(number) ? '- ' : `${number}. `;
  return prefixed(markdown, mark, ' '.repeat(mark.length));
}

function markdownOf(node: Node, range: Range): string {
  if (!range.intersectsNode(node)) return '';
  if (node instanceof Text) return escapeMarkdown(textOf(node, range).replace(/^\n/, '').replaceAll('\n', ' '));
  if (!(node instanceof Element)) return '';
  const name = node.nodeName;
  if (name === 'PRE' || name === 'CODE') return codeOf(node, textOf(node, range));
  if (name === 'math') return marked(node.getAttribute('alttext') ?? '', node.hasAttribute('display') ? '$$' : '$');
  if (name === 'IMG') return escapeMarkdown(node.getAttribute('alt') ?? '');
  if (name === 'BR') return '\n';
  if (name === 'SUMMARY' || node.matches('.footnotes [aria-label]')) return '';

  const inner = Array.from(node.childNodes, (child) => markdownOf(child, range)).join('');
  // A selection inside one cell, item, quotation or emphasis is quoted without its marks.
  const isAround = node.contains(range.commonAncestorContainer);
  if (isAround && /^T(D|H|R|HEAD)$/.test(name)) return inner;
  if (name === 'TD' || name === 'TH') return `${inner.replace(/(?<!\\)\|/g, '\\|')} | `;
  if (!inner.trim()) return inner;
  if (node instanceof HTMLAnchorElement && !node.getAttribute('href')?.startsWith('#')) {
    const text = textOf(node, range);
    return node.matches('.mention') || /^(https?:|www\.)/.test(text) ? text : `[${inner}](<${node.href}>)`;
  }
  if (name === 'DETAILS')
    return node.matches('.spoiler') ? marked(inner, '||') : asBlock(`::: spoiler\n${tidy(inner)}\n:::`);
  if (name === 'LI' && !isAround) return `${listItem(node, inner)}\n`;
  if (name === 'BLOCKQUOTE' && !isAround) return asBlock(prefixed(inner, '> '));
  if (/^[UO]L$/.test(name) && node.parentNode?.nodeName === 'LI') return `\n${inner}`;
  if (name === 'THEAD') return `${inner}${'|-'.repeat(node.querySelectorAll('th').length)}|\n`;
  if (name === 'TR') return `| ${inner.trimEnd()}\n`;
  return BLOCK.test(name) ? asBlock(inner) : marked(inner, (!isAround && MARKS[name]) || '');
}

/** Adds the selection to the end of an editor as a quotation, unless it is there already. */
export function quote(editor: Editor, range: Range): void {
  const { commonAncestorContainer: around } = range;
  const within = (around instanceof Element ? around : around.parentElement) as Element;
  // A selection over several comments leaves out their headers and links.
  const text = within.closest('.b');
  const markdown = tidy((text ? [text] : all('.b', within)).map((part) => markdownOf(part, range)).join(''));
  const quotation = `${asQuotation(markdown.replaceAll(CODE_BREAK, '\n'))}\n\n`;
  const { value } = editor;
  if (!markdown || value.includes(quotation)) return;
  applyKeepingFocus(editor, {
    start: value.length,
    end: value.length,
    text: gapBefore(value, value.length) + quotation,
  });
}
