// Parses cells that hold several ids: lists, paths and outline numbers.
import { dataOf, meansTopLevel } from '../parsing/values';
import { cellOf } from './rows/json-cells';

/** Matches the separators and brackets of a list or a path. */
const PUNCTUATION = /[\s,;|>/\\.:_[\]{}()-]/g;
const BRACKETED = /^(\[.*\]|\{.*\}|c?\(.*\))$/s;
const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|(-?\d[\d.]*)/g;

export function punctuationIn(text: string): string[] {
  return text.match(PUNCTUATION) ?? [];
}

export function isBracketed(cell: string): boolean {
  return BRACKETED.test(cell);
}

/** Parses a list as JSON, Python, R or PostgreSQL writes it. Undefined if an item is not an id. */
export function bracketedItems(cell: string): string[] | undefined {
  const inner = cell.replace(/^c?./, '').slice(0, -1);
  if (!/[[{]|["']\s*:/.test(inner)) {
    const items = inner.match(/(?:"[^"]*"|'[^']*'|[^\s,;])+/g) ?? [];
    return items.flatMap((item) => dataOf(item.replace(/^(["'])(.*)\1$/, '$2').replace(/\('(\w+)'\)$/, '($1)')) ?? []);
  }
  try {
    // Numbers become strings, so that long ids keep their digits.
    const json = cell.replace(STRING_OR_NUMBER, (found, number) => (number ? `"${number}"` : found));
    const ids = cellOf([JSON.parse(json)].flat(), 'parent_id');
    return ids === undefined ? undefined : JSON.parse(ids);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** The steps of a path such as 1/2/3. `inIds` is the punctuation that ids themselves have. */
export function pathItems(cell: string, inIds: ReadonlySet<string>): string[] {
  return cell
    .replace(PUNCTUATION, (mark) => (inIds.has(mark) ? mark : '\n'))
    .split('\n')
    .filter(Boolean);
}

/** The items of a list or a path, without those that stand for the top level. */
export function itemsIn(cell: string, inIds: ReadonlySet<string>): string[] {
  const items = isBracketed(cell) ? (bracketedItems(cell) ?? []) : pathItems(cell, inIds);
  return items.filter((item) => !meansTopLevel(item));
}

/** The steps of a number in an outline, such as 2.1.3. */
export function outlineSteps(cell: string): string[] {
  return pathItems(cell, new Set());
}

/** Paths pad their ids with zeros, so that they sort. */
export function unpadded(id: string): string {
  return id.replace(/^0+(?=\d+$)/, '');
}
