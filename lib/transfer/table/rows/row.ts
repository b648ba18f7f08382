import type { Columns } from './columns';
import type { Field } from './fields';

export type Cells = Partial<Record<Field, string>>;

/** A row's columns. Rows with the same columns share one object. */
export interface Layout {
  columns: Columns;
  /** The columns that can hide a comment, which may be several for one field. */
  states: [Field, string][];
  unread: string[];
  /** Whether the table comes from a known program, whose unread columns are safe to ignore. */
  isKnown: boolean;
}

/** One comment of a table, whichever way the table was saved. */
export interface Row {
  cells: Cells;
  layout: Layout;
  /** The value in any column, read or not. */
  valueAt(column: string): string | undefined;
  /** In JSON, the key or path of the list that contains the row. */
  outerKey?: string;
  /** In JSON, the state that the row's list is named after, such as "spam". */
  stateKey?: string;
  /** Such as "line 7". */
  where: string;
  /** In JSON, the fields that hold a list or an object from which no cell could be taken. */
  unusable?: [Field, unknown][];
  /** The row that this one is nested in. */
  parent?: Row;
  /** The fields of the post that this row is nested in. */
  post?: Cells;
  /** Whether the row's text is HTML although its column does not say so, as in WordPress's own table. */
  isWordpress?: boolean;
  /** Whether the row's text is known to be Markdown, whatever it looks like. */
  isMarkdown?: boolean;
  /** Assigned by the table importer as it reads the row. */
  id?: string;
  postId?: string;
}
