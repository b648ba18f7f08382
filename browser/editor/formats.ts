// What each button of the toolbar does to the selected text. Most take their marks off again if they are there.
import { gapBefore, type Change } from './change';

export type Selected = Pick<HTMLTextAreaElement, 'value' | 'selectionStart' | 'selectionEnd'>;
type Format = (selected: Selected) => Change;

/** The selection without spaces at its ends, which would keep marks from working. */
function trimmed({ value, selectionStart, selectionEnd }: Selected): Change {
  const selected = value.slice(selectionStart, selectionEnd);
  const text = selected.trim();
  const start = text ? selectionStart + selected.indexOf(text) : selectionEnd;
  return { start, end: start + text.length, text };
}

function inline(mark: string): Format {
  return (selected) => {
    const { start, end, text } = trimmed(selected);
    const { value } = selected;
    let marks = 0;
    while (value[start - marks - 1] === mark[0] && value[end + marks] === mark[0]) marks++;
    // Two asterisks are bold, and hold no italic.
    const isMarked = mark === '*' ? marks % 2 === 1 : marks >= mark.length;
    if (isMarked) return { start: start - mark.length, end: end + mark.length, text, select: [0, text.length] };
    return { start, end, text: mark + text + mark, select: [mark.length, mark.length + text.length] };
  };
}

/** The whole lines that the selection touches. */
function lines({ value, selectionStart, selectionEnd }: Selected): Change {
  const start = value.slice(0, selectionStart).lastIndexOf('\n') + 1;
  const last = selectionEnd > selectionStart && value[selectionEnd - 1] === '\n' ? selectionEnd - 1 : selectionEnd;
  const end = `${value}\n`.indexOf('\n', last);
  return { start, end, text: value.slice(start, end) };
}

function eachLine(pattern: RegExp, markOf: (index: number) => string): Format {
  return (selected) => {
    const { start, end, text: before } = lines(selected);
    const all = before.split('\n');
    const isMarked = all.every((line) => pattern.test(line));
    const marked = all.map((line, index) => (isMarked ? line.replace(pattern, '') : markOf(index) + line)).join('\n');
    // Without an empty line, the text below would join the quotation or the last item.
    const gap = !isMarked && /^\n[^\n]/.test(selected.value.slice(end, end + 2)) ? '\n' : '';
    return { start, end, text: marked + gap, select: [all.length > 1 ? 0 : marked.length, marked.length] };
  };
}

/** A selection of several lines becomes a block. */
function inlineOrBlock(mark: string, opening: string, closing: string): Format {
  return (selected) => {
    if (!trimmed(selected).text.includes('\n')) return inline(mark)(selected);
    const { start, end, text } = lines(selected);
    const head = gapBefore(selected.value, start) + opening;
    return { start, end, text: `${head}\n${text}\n${closing}`, select: [head.length, head.length] };
  };
}

export function isUrl(text: string): boolean {
  return /^https?:\/\/\S+$/i.test(text);
}

/** With a `url` the link is complete. Otherwise the part that is still to be typed is selected. */
export function link(selected: Selected, url?: string): Change {
  const { start, end, text } = trimmed(selected);
  if (url) return { start, end, text: `[${text}](${url.replace(/[()]/g, '\\$&')})` };
  if (isUrl(text)) return { start, end, text: `[](${text})`, select: [1, 1] };
  const made = `[${text}](url)`;
  return { start, end, text: made, select: text ? [made.length - 4, made.length - 1] : [1, 1] };
}

export const FORMATS = {
  bold: inline('**'),
  italic: inline('*'),
  link: (selected) => link(selected),
  code: inlineOrBlock('`', '```', '```'),
  quote: eachLine(/^> ?/, () => '> '),
  bullets: eachLine(/^[-*+] /, () => '- '),
  numbers: eachLine(/^\d+\. /, (index) => `${index + 1}. `),
  spoiler: inlineOrBlock('||', '::: spoiler', ':::'),
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

/** What Enter does at the end of a list's item: it starts the next, or ends the list if this one is empty. */
export function nextItem(selected: Selected): Change | undefined {
  const { start, end, text } = lines(selected);
  const [mark, indent, number, sign] = /^( *)(\d{1,3}(?=\. ))?([-*+.]) /.exec(text) ?? [];
  const isInCode = (selected.value.slice(0, start).match(/^ *```/gm)?.length ?? 0) % 2 === 1;
  if (!mark || (sign === '.' && !number) || selected.selectionStart !== end || isInCode) return undefined;
  if (text === mark) return { start, end, text: '\n' };
  return { start: end, end, text: `\n${indent}${number ? Number(number) + 1 : ''}${sign} ` };
}
