// A form may carry megabytes in any field, and normalising some Unicode takes quadratic time. So the fields of an
// account are measured first, in UTF-16 units, which costs nothing.
import { count } from '../count';
import { LONGEST_PASSWORD, NAME_LENGTH } from '../limits';
import { checkedLine } from '../text';
import { refuse } from '../use-case';

/** No name, address or password that is within its own limit comes near this, however it is encoded. */
export const LONGEST_FIELD = 4 * LONGEST_PASSWORD;

export function isOversized(typed: string): boolean {
  return typed.length > LONGEST_FIELD;
}

/** The field `name`, of a member or of an API token. */
export function checkedNameField(typed: string): string {
  if (isOversized(typed)) refuse('invalid', `A name has a limit of ${count(NAME_LENGTH, 'character')}.`, 'name');
  return checkedLine(typed, { field: 'name', label: 'name', longest: NAME_LENGTH });
}
