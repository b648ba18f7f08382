// Reports JSON fields that hold a list or an object where a plain value is expected.
import { quoted, type Warnings } from '../import-warnings';
import { refuse } from '@/lib/core/use-case';
import { mapValue } from './rows/columns';
import { STATE_FIELDS, type Field } from './rows/fields';
import type { Row } from './rows/row';

/** Refuses the file if the row would lose its parent, page, text or hidden state. Any other loss is a warning. */
export function reportUnusable(row: Row, warnings: Warnings): void {
  for (const [field, value] of row.unusable ?? []) {
    const column = row.layout.columns[field] ?? '';
    const fault = `${quoted(column)} holds a list or an object that cannot be read as ${field}`;
    const advice = `To read a part of it, give --map the value ${mapValue(`${field}=${column}.KEY`)}`;
    const example = `${quoted(outlineOf(value))} at ${row.where}`;
    if (isNeeded(field, row)) {
      const orNot = field.startsWith('body') ? '' : ` To leave it unread, give it ${mapValue(`skip=${column}`)}.`;
      refuse('invalid', `${fault}: ${example}. ${advice}.${orNot}`, 'map');
    }
    warnings.add(`${fault}, and was left out. ${advice}`, example);
  }
}

function isNeeded(field: Field, { cells, parent }: Row): boolean {
  if (field === 'parent_id' || field === 'depth' || field === 'outline') return !parent;
  if (field === 'post_id' || field === 'url' || field === 'post') return !(parent || cells.post_id || cells.url);
  if (field === 'body' || field === 'body_html') return !(cells.body || cells.body_html);
  return STATE_FIELDS.includes(field);
}

/** Shows an object's keys and not its values, which may be email addresses. */
function outlineOf(value: unknown, isInner = false): string {
  if (!Array.isArray(value)) return typeof value === 'object' && value ? `{${Object.keys(value).join(', ')}}` : '…';
  return `[${isInner ? '…' : outlineOf(value[0], true)}]`;
}
