import { count } from './count';
import { refuse } from './use-case';

interface TextRule {
  /** The form field, and what a message calls it. */
  field: string;
  label: string;
  longest: number;
  optional?: boolean;
}

/** Unifies line ends, and replaces what no database stores: NUL and halves of surrogate pairs. */
export function storable(text: string): string {
  return text.toWellFormed().replaceAll('\0', '\uFFFD').replace(/\r\n?/g, '\n');
}

export function characterCount(text: string): number {
  return text.length - (text.match(/[\uD800-\uDBFF]/g)?.length ?? 0);
}

/** Several lines. The first line's indent stays, because it can mean code. */
export function checkedText(typed: string, rule: TextRule): string {
  return checked(storable(typed).trimEnd().replace(/^\n+/, ''), rule);
}

export function checkedLine(typed: string, rule: TextRule): string {
  return checked(oneLine(typed), rule);
}

export function oneLine(text: string): string {
  return storable(text)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}

function checked(text: string, { field, label, longest, optional }: TextRule): string {
  if (!optional && !/[^\s\p{Default_Ignorable_Code_Point}]/u.test(text))
    refuse('invalid', `The ${label} is empty.`, field);
  const length = characterCount(text);
  if (length > longest) {
    const limit = count(longest, 'character');
    refuse('invalid', `The ${label} has ${count(length, 'character')}, and the limit is ${limit}.`, field);
  }
  return text;
}
