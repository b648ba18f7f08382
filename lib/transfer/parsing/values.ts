// Parses nulls, ids and booleans as various tools write them.
import { quoted } from '../import-warnings';
import { refuse } from '@/lib/core/use-case';

/** The trimmed cell, or undefined if it is empty or a database tool's spelling of null. */
export function valueOf(cell: string | undefined): string | undefined {
  const value = cell?.trim();
  return !value || /^(NULL|null|\\N|\(null\)|<null>)$/.test(value) ? undefined : value;
}

/** Like `valueOf`, but accepts more spellings of null. It is for cells that never hold prose. */
export function dataOf(cell: string | undefined): string | undefined {
  const value = valueOf(cell);
  return value && /^(null|none|nil|nan|nat|#?n\/?a|undefined|[-–—])$/i.test(value) ? undefined : value;
}

/** An id without the formatting that tools add: 7.0, ="7", 1,007, ObjectId(7) or Reddit's t1_. */
export function idOf(cell: string | undefined, where: string): string | undefined {
  const id = dataOf(cell);
  if (id && /^\d[.,]\d+E\+\d+$/.test(id)) {
    refuse('invalid', `A spreadsheet has rounded the id ${quoted(id)} at ${where}. Save that column as text.`);
  }
  return id
    ?.replace(/^="(.*)"$|^'(\d+)$/, '$1$2')
    .replace(/^ObjectId\("?(\w+)"?\)$/, '$1')
    .replace(/^t[13]_/, '')
    .replace(/^([\d,]+)[.,]00?$/, '$1')
    .replace(/^\d{1,3}([,\u00a0\u202f]\d{3})+$/, (digits) => digits.replace(/\D/g, ''));
}

export function meansTopLevel(parent: string): boolean {
  return /^(0+|-1|root|false|0{8}(-0{4}){3}-0{12})$/i.test(parent);
}

/** Whether a flag is true. A timestamp counts as true, as in a `deleted_at` column. */
export function isSet(cell: string | undefined): boolean {
  return !/^(false|f|no|n|off|0([.,]0+)?|0000-00-00.*|0001-01-01.*)$/i.test(dataOf(cell) ?? 'no');
}

/** Whether a value is a usual spelling of yes or no. */
export function isYesOrNo(cell: string): boolean {
  return !isSet(cell) || /^(true|t|yes|y|on|x|-?1([.,]0+)?)$/i.test(cell.trim());
}
