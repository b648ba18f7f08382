// An empty status normally means visible, but in a column such as "approved" it may mean false.
import { quoted, type Warnings } from '../import-warnings';
import { dataOf, isSet, isYesOrNo } from '../parsing/values';
import { refuse } from '@/lib/core/use-case';
import { mapValue, type ColumnMap } from './rows/columns';
import type { Row } from './rows/row';

export class BlankStates {
  /** The status column, once a true value has been seen in it. */
  private column?: string;
  private saysNo = false;
  private firstBlank?: string;

  constructor(
    private readonly map: ColumnMap,
    private readonly warnings: Warnings,
  ) {}

  add({ cells, layout, where }: Row, isVisible: boolean): void {
    const value = dataOf(cells.status);
    if (value === undefined) this.firstBlank ??= isVisible ? where : undefined;
    else if (isYesOrNo(value) && isSet(value)) this.column ??= layout.columns.status;
    else this.saysNo = true;
  }

  /** Refuses the file if the column has only true values and blanks. Otherwise warns of how blanks were read. */
  finish(): void {
    const { column, firstBlank } = this;
    if (!column || !firstBlank || 'status' in this.map) return;
    const hides = mapValue(`shown=${column}`);
    if (this.saysNo) {
      const sentence = `Rows with no ${quoted(column)}, the first at ${firstBlank}, are shown`;
      return this.warnings.add(`${sentence}. To hold them for a moderator, give --map the value ${hides}`);
    }
    refuse(
      'invalid',
      `Nothing was imported, because ${quoted(column)} says yes in some rows and nothing at ${firstBlank}. Give --map ` +
        `the value ${hides} if only a yes means shown, or ${mapValue(`status=${column}`)} if all rows are public.`,
      'map',
    );
  }
}
