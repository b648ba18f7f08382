// What each toolbar button does to the selected text. Most remove their Markdown marks if the text has them already.
import { gapBefore, type Change } from './change';

type Selected = Pick<HTMLTextAreaElement, 'value' | 'selectionStart' | 'selectionEnd'>;
type Format = (selected: Selected) => Change;

/** The selection without spaces at its ends, which would keep marks from working. */
function trimmed({ value, selectionStart, selectionEnd }: Selected): Change {
  const selected = value.slice(selectionStart, selectionEnd);
  const text = selected.trim();
  const start = text ? selectionStart + selected.indexOf(text) : selectionEnd;
  return { start, end: start + text.length, text };
}

/** Matches a line's block marks (list, quote or heading) and then its text. */
const LINE = /^([ \t]*(?:(?:[-*+>]|\d+\.|#+) +)*)(.*\S)/gm;

function inline(mark: string): Format {
  /** Whether the mark is on both sides, scanning outwards or inwards from two indexes. */
  function isMarked(value: string, left: number, right: number, step: number): boolean {
    let marks = 0;
    while (value[left - marks * step] === mark[0] && value[right + marks * step] === mark[0]) marks++;
    // Two asterisks mean bold, not italic.
    return mark === '*' ? marks % 2 === 1 : marks >= mark.length;
  }
  const toggled = (content: string): string =>
    content.length > 2 * mark.length && isMarked(content, 0, content.length - 1, -1)
      ? content.slice(mark.length, -mark.length)
      : mark + content + mark;

  return (selected) => {
    const { start, end, text } = trimmed(selected);
    const { value } = selected;
    if (isMarked(value, start - 1, end, 1)) {
      return { start: start - mark.length, end: end + mark.length, text, select: [0, text.length] };
    }
    // With the caret just before the closing marks, the shortcut moves it past them.
    const isBoldOnly = mark === '*' && /^\*\*(?!\*)/.test(value.slice(end));
    const isAtClosing = !text && !isBoldOnly && value.startsWith(mark, end) && /\S/.test(value[start - 1] ?? '');
    if (isAtClosing) return { start, end, text, select: [mark.length, mark.length] };
    // Inline marks cannot span paragraphs or list items, so each line gets its own.
    const made = text.includes('\n') ? text.replace(LINE, (_, own, content) => own + toggled(content)) : toggled(text);
    const inset = made === mark + text + mark ? mark.length : 0;
    return { start, end, text: made, select: [inset, made.length - inset] };
  };
}

/** The whole lines that the selection touches. */
function lines({ value, selectionStart, selectionEnd }: Selected): Change {
  const start = value.slice(0, selectionStart).lastIndexOf('\n') + 1;
  const last = selectionEnd > selectionStart && value[selectionEnd - 1] === '\n' ? selectionEnd - 1 : selectionEnd;
  const end = `${value}\n`.indexOf('\n', last);
  return { start, end, text: value.slice(start, end) };
}

/**
 * Prefixes each line. For a list, `other` matches the other kind's marker, which is replaced, and empty lines are
 * skipped.
 */
function eachLine(pattern: RegExp, markOf: (index: number) => string, other?: RegExp): Format {
  return (selected) => {
    const { start, end, text: before } = lines(selected);
    const all = before.split('\n');
    const isSkipped = (line: string): boolean => other !== undefined && all.length > 1 && line.trim() === '';
    const isMarked = all.every((line) => isSkipped(line) || pattern.test(line));
    let items = 0;
    const changed = (line: string): string =>
      isMarked ? line.replace(pattern, '') : markOf(items++) + (other ? line.replace(other, '') : line);
    const marked = all.map((line) => (isSkipped(line) ? line : changed(line))).join('\n');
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

/** Whether the selection begins in a fence, or between backticks. */
export function isInCode({ value, selectionStart }: Selected): boolean {
  const before = value.slice(0, selectionStart);
  const isOpen = (text: string, mark: RegExp): boolean => (text.match(mark)?.length ?? 0) % 2 === 1;
  return isOpen(before, /^ *```/gm) || isOpen(before.slice(before.lastIndexOf('\n') + 1), /`+/g);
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

const [BULLET, NUMBER] = [/^[-*+] /, /^\d+\. /];

export const FORMATS = {
  bold: inline('**'),
  italic: inline('*'),
  link: (selected) => link(selected),
  code: inlineOrBlock('`', '```', '```'),
  quote: eachLine(/^> ?/, () => '> '),
  bullets: eachLine(BULLET, () => '- ', NUMBER),
  numbers: eachLine(NUMBER, (index) => `${index + 1}. `, BULLET),
  spoiler: inlineOrBlock('||', '::: spoiler', ':::'),
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

/** What Enter does at the end of a list's item: it starts the next, or ends the list if this one is empty. */
export function nextItem(selected: Selected): Change | undefined {
  const { start, end, text } = lines(selected);
  const [mark, indent, number, sign] = /^( *)(\d{1,3}(?=\. ))?([-*+.]) /.exec(text) ?? [];
  if (!mark || (sign === '.' && !number) || selected.selectionStart !== end || isInCode(selected)) return undefined;
  if (text === mark) return { start, end, text: '\n' };
  return { start: end, end, text: `\n${indent}${number ? Number(number) + 1 : ''}${sign} ` };
}
