// Interprets a row's status, flags and score.
import type { CommentStatus } from '@/db/vocabulary';
import { quoted, Warnings } from '@/lib/transfer/import-warnings';
import { parseTime } from '@/lib/transfer/parsing/dates';
import { dataOf, isSet, isYesOrNo } from '@/lib/transfer/parsing/values';
import type { Row } from './row';

const STATUSES: [RegExp, CommentStatus][] = [
  [/^(visible|approved?|publish(ed)?|public|active|accepted|live|ok|normal|true|t|yes|y|1)$/, 'visible'],
  [/^(pending|hold|held|unapproved|waiting|moderation|unpublished|draft|false|f|no|n|0)$/, 'pending'],
  [/^(spam|junk)$/, 'spam'],
  [/^(deleted?|removed|trash(ed)?|post-trashed|rejected|hidden|dead)$/, 'deleted'],
];

/** Where a row's columns disagree, the first of these wins. */
const STATUS_PRIORITY = ['spam', 'deleted', 'pending', 'visible'] as const;

export function statusNamed(word: string): CommentStatus | undefined {
  return STATUSES.find(([pattern]) => pattern.test(word.toLowerCase()))?.[1];
}

/** Whether the value is a yes, a no, or the time at which something happened. */
export function isFlag(value: string): boolean {
  return isYesOrNo(value) || (parseTime(value) ?? parseTime(value, { order: 'mdy' })) !== undefined;
}

export function statusOf(row: Row, body: string, warnings: Warnings): CommentStatus {
  const { cells, layout, where } = row;
  const statuses = layout.states.map(([field, column]) => {
    const value = dataOf(column === layout.columns[field] ? cells[field] : row.valueAt(column));
    if (field === 'status') return value === undefined ? undefined : statusIn(value, column, where, warnings);
    if (value && !isFlag(value))
      warnings.add('A flag is neither yes nor no, so its comment is hidden', `${quoted(value)} at ${where}`);
    if (field === 'shown') return value && isFlag(value) && isSet(value) ? undefined : 'pending';
    return isSet(value) ? field : undefined;
  });
  const status = STATUS_PRIORITY.find((status) => statuses.includes(status));
  if (status === 'spam' || status === 'deleted' || dataOf(cells.status)) return status ?? 'visible';
  if (body === '') warnings.add('A row has no text, and counts as a deleted comment', where);
  return /^(\[deleted\]|\[removed\]|)$/.test(body) ? 'deleted' : (status ?? 'visible');
}

/** Whether the row is visible according to the mapped columns. */
export function isShown(row: Row): boolean {
  return statusOf(row, row.cells.body || row.cells.body_html || '', new Warnings()) === 'visible';
}

function statusIn(word: string, column: string, where: string, warnings: Warnings): CommentStatus {
  if (word === '0' && /stat/i.test(column))
    warnings.add(
      'A status of 0 was read as waiting, and 1 as shown. If it is the other way round, use --map pending=COLUMN',
      where,
    );
  const status = statusNamed(word);
  if (!status) warnings.add('A status is unknown, so its comment waits for a moderator', `${quoted(word)} at ${where}`);
  return status ?? 'pending';
}

export function scoreOf({ cells, where }: Row, warnings: Warnings): number | undefined {
  const text = dataOf(cells.score);
  if (text === undefined) return undefined;
  const [, rounded, unit = ''] = /^(\d+(?:\.\d+)?) ?([km])$/i.exec(text) ?? [];
  if (rounded) return Number(rounded) * (/k/i.test(unit) ? 1e3 : 1e6);
  const digits = text.replace(/[\s,.'’](?=\d{3}(?!\d))/g, '').replace('−', '-');
  const score = Number(digits.replace(',', '.').replace(/^\((.*)\)$/, '-$1'));
  if (!Number.isFinite(score)) warnings.add('A score is not a number, and counts as 0', `${quoted(text)} at ${where}`);
  return score || 0;
}
