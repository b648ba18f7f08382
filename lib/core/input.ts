import { MAX_FIELD_LENGTH } from './limits';
import { emptyMessage, tooLongMessage, type OptionalLabel, type RequiredLabel } from './input-messages';
import { refuse } from './use-case';

/** `field` is the form field's name, and `label` is what refusals call the text. */
type TextRule = { field: string; maxLength: number } & (
  | { label: RequiredLabel; optional?: boolean }
  | { label: OptionalLabel; optional: true }
);

/** Normalises line endings, and replaces the characters that databases cannot store: NUL and lone surrogates. */
export function storable(text: string): string {
  return text.toWellFormed().replaceAll('\0', '\uFFFD').replace(/\r\n?/g, '\n');
}

export function characterCount(text: string): number {
  let pairs = 0;
  for (let index = 0; index < text.length; index++) if ((text.charCodeAt(index) & 0xfc00) === 0xd800) pairs++;
  return text.length - pairs;
}

/**
 * Whether input is so long that it should be refused unread. A form may carry megabytes in any field, and normalising
 * some Unicode takes quadratic time, while counting UTF-16 units is free. A text with a rule gets room for whitespace
 * that will be trimmed. Without a rule, the input is a name, an email address or a password.
 */
export function isOversized(typed: string, rule?: TextRule): boolean {
  return typed.length > (rule ? 2 * rule.maxLength + 100_000 : MAX_FIELD_LENGTH);
}

/** For multi-line text. The first line keeps its indent, which can mark a code block. */
export function checkedText(typed: string, rule: TextRule): string {
  return checked(isOversized(typed, rule) ? typed : storable(typed).trimEnd().replace(/^\n+/, ''), rule);
}

export function checkedLine(typed: string, rule: TextRule): string {
  return checked(isOversized(typed, rule) ? typed : oneLine(typed), rule);
}

export function oneLine(text: string): string {
  return storable(text)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}

function checked(text: string, { field, label, maxLength, optional }: TextRule): string {
  if (!optional && !/[^\s\p{Default_Ignorable_Code_Point}]/u.test(text)) refuse('invalid', emptyMessage(label), field);
  const length = characterCount(text);
  if (length > maxLength) refuse('invalid', tooLongMessage(label, length, maxLength), field);
  return text;
}
