// Reads the dates of a table's rows.
import type { DateOrder, ImportOptions } from '../import-options';
import { quoted, type Warnings } from '../import-warnings';
import { orderShownBy, parseTime, zoneWarningOf, type DateRules } from '../parsing/dates';
import { dataOf } from '../parsing/values';
import { refuse } from '@/lib/core/use-case';
import type { Cells, Row } from './rows/row';

const ADVICE = 'Settle it with --date-order dmy or --date-order mdy.';

const exampleOf = ({ cells, where }: Row): string => `${quoted(cells.created_at ?? '')} at ${where}`;

/** Some sheets have the time of day in a column of its own. */
export function dateOf(cells: Cells): string | undefined {
  const date = dataOf(cells.created_at);
  return date && !date.includes(':') && cells.time_of_day?.includes(':') ? `${date} ${cells.time_of_day}` : date;
}

export class Times {
  private readonly rules: DateRules;

  constructor(
    { dateOrder, timeZone }: ImportOptions,
    private readonly rows: () => AsyncIterable<Row>,
  ) {
    this.rules = { order: dateOrder, timeZone };
  }

  async ofRow(row: Row, warnings: Warnings): Promise<number | undefined> {
    const { cells, where } = row;
    const date = dateOf(cells);
    if (!date) return undefined;
    if (!this.rules.order && orderShownBy(date)) this.rules.order = await findDateOrder(this.rows(), row);
    const time = parseTime(date, this.rules);
    const example = (text: string): string => `${quoted(text)} at ${where}`;
    if (time === undefined)
      warnings.add("A date cannot be read, so its comment has its parent's or its post's", example(date));
    const zoneWarning = zoneWarningOf(date, this.rules);
    if (zoneWarning) warnings.add(zoneWarning, example(date));
    const timeOfDay = dataOf(cells.time_of_day);
    if (timeOfDay && !/:|^\d{9}/.test(date))
      warnings.add('A time of day cannot be read, so its comment has only its date', example(timeOfDay));
    return time;
  }

  /** The time of the post that the row is nested in. */
  ofPost({ post = {}, where }: Row, warnings: Warnings): number | undefined {
    const date = dateOf(post);
    const time = parseTime(date, this.rules);
    if (date && time === undefined) warnings.add("A post's date cannot be read", `${quoted(date)} above ${where}`);
    return time;
  }
}

/** Finds from all rows whether the day or the month comes first. `first` is the first row with an ambiguous date. */
async function findDateOrder(rows: AsyncIterable<Row>, first: Row): Promise<DateOrder> {
  const shown: Partial<Record<DateOrder | 'either', Row>> = {};
  for await (const row of rows) {
    const order = orderShownBy(row.cells.created_at ?? '');
    if (order) shown[order] ??= row;
  }
  if (shown.dmy && shown.mdy) {
    const dates = `${exampleOf(shown.dmy)} has the day first, and ${exampleOf(shown.mdy)} the month`;
    refuse('invalid', `The dates disagree: ${dates}. ${ADVICE}`, 'dateOrder');
  }
  if (shown.mdy) return 'mdy';
  // Dates with dots are day first by convention.
  if (shown.dmy || /^\s*\d+\./.test(first.cells.created_at ?? '')) return 'dmy';
  refuse(
    'invalid',
    `The date ${exampleOf(first)} is ambiguous: the day or the month may be first. ${ADVICE}`,
    'dateOrder',
  );
}
