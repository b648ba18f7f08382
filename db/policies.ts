// The policies that an entry of the registry in ./tables.ts can declare. Lists of columns are separated by spaces.
import type { SQL } from 'drizzle-orm';
import type * as schema from './schema';

type TableName = (typeof schema)[keyof typeof schema]['_']['name'];

/** The registry cannot express the rule. `custom` names the function that implements it. */
interface Custom {
  custom: string;
}

/** Whether the site's export includes the table. Restoring an export reads the same tables and columns. */
export type ExportPolicy =
  | {
      /** The columns that identify a row. Rows are sorted by them. */
      key: string;
      /** The other columns, in the file's order. They are listed so that no new column is exported by accident. */
      columns?: string;
      /** The columns that are left out, each with the reason. */
      omitColumns?: Record<string, string>;
      /** The file has this column in Base64. */
      binaryColumn?: string;
    }
  /** The reason why the table is left out. */
  | { omit: string };

/**
 * What happens to a row when the member, post or comment that it refers to is erased. `keep` is the reason why it
 * stays. With `where`, only the matching rows stay.
 */
type ErasePolicy = 'delete' | { keep: string; where?: SQL } | Custom;

/**
 * What happens to a guest's row when the guest signs up. `move` gives it to the new member. So does `moveUnlessSame`,
 * unless the member has a row with the same value in one of those columns. The guest's account is then erased, so
 * `onErase` applies to the rest.
 */
type SignUpPolicy = 'none' | 'move' | { moveUnlessSame: string } | Custom;

/**
 * How the rows appear in a member's download of their own data. The field `as` is a list of the ids in one column, or
 * of objects with several columns. It is sorted by the first column. Give a list that can be long a `batchSize`: it is
 * then streamed, and its first column must be unique among the member's rows.
 */
type DownloadPolicy = 'none' | { as: string; ids: string } | { as: string; rows: string; batchSize?: number } | Custom;

/** The policies of a column that holds the id of another row, with or without a foreign key. */
export type Reference =
  | { to: 'members'; onErase: ErasePolicy; onSignUp: SignUpPolicy; download: DownloadPolicy }
  | { to: 'posts' | 'comments'; onErase: ErasePolicy }
  /** Nothing is deleted automatically for these. `various` is for ids inside JSON, or of more than one table. */
  | { to: Exclude<TableName, 'members' | 'posts' | 'comments'> | 'various'; onErase: { keep: string } | Custom };

export interface TablePolicies {
  export: ExportPolicy;
  /** Whether the clean-up job deletes a row after its `expiresAt`. Required if the table has that column. */
  expires?: boolean;
}

export function splitColumns(list = ''): string[] {
  return list.match(/\S+/g) ?? [];
}
