// Statistics of a table's first rows, used to choose the advice about its columns.
import { keyOfPageName } from '../records/page-names';
import { dataOf, idOf, meansTopLevel } from '../parsing/values';
import { itemsIn, outlineSteps, punctuationIn, unpadded } from './id-lists';
import { plainName, type Columns } from './rows/columns';
import { placeOf } from './rows/posts';
import type { Row } from './rows/row';
import { digest } from '@/lib/core/runtime/token';

export const MAX_SAMPLES = 5_000;
const MAX_COLUMNS = 100;
const MAX_VALUE_LENGTH = 500;
const MAX_LEVELS = 100;
/** A column of user ids matches some comment ids by chance, so nearly all values must match on the same page. */
const MIN_OTHER_PARENT_SHARE = 0.9;

interface Sample {
  values: Map<string, string>;
  /** The id of the post that the row would go to. */
  postId: string;
  /** The page's title or URL. */
  page?: string;
  outerKey?: string;
}

export class Samples {
  readonly columns: Columns = {};
  readonly unread = new Set<string>();
  private readonly rows: Sample[] = [];
  private readonly seen = new Set<string>();

  /** `skipped` has the plain names of the columns that are to be left out. */
  constructor(private readonly skipped: string[] = []) {}

  /** A row that repeats an earlier one, as in files that were joined, counts once. */
  add(row: Row): void {
    const { layout, cells, outerKey } = row;
    const { id, parent_id, post_id, post, created_at } = layout.columns;
    const values = new Map<string, string>();
    for (const column of [id, parent_id, post_id, post, created_at, ...layout.unread.slice(0, MAX_COLUMNS)]) {
      const value = dataOf(column && row.valueAt(column));
      if (column && value && value.length <= MAX_VALUE_LENGTH) values.set(column, value);
    }
    const mark = digest([...values, cells]);
    if (this.seen.has(mark)) return;
    this.seen.add(mark);
    Object.assign(this.columns, layout.columns);
    for (const column of layout.unread)
      if (this.unread.size < MAX_COLUMNS && !this.skipped.includes(plainName(column))) this.unread.add(column);
    const page = cells.url ?? cells.post ?? row.post?.post_id;
    this.rows.push({ values, postId: placeOf(row, '').id, page, outerKey });
  }

  get size(): number {
    return this.rows.length;
  }

  valuesOf(column: string): string[] {
    return this.rows.flatMap(({ values }) => values.get(column) ?? []);
  }

  isFilled(column: string): boolean {
    return this.valuesOf(column).length === this.size;
  }

  /** Whether every row has a value that no other has. */
  isUnique(column: string): boolean {
    return new Set(this.valuesOf(column).map(keyOfPageName)).size === this.size;
  }

  isUniqueInPost(column: string): boolean {
    const keys = this.rows.map(({ postId, values }) => `${postId} ${values.get(column)}`);
    return this.isFilled(column) && new Set(keys).size === this.size;
  }

  /** Whether no two rows that agree under `group` have the same value. */
  isUniqueIn(column: string, group: string): boolean {
    return new Set(this.rows.map(({ values }) => `${values.get(group)}\0${values.get(column)}`)).size === this.size;
  }

  hasTopLevel(parentColumn: string): boolean {
    return this.valuesOf(parentColumn).some(meansTopLevel);
  }

  /** Whether two rows have the same title, URL or key. */
  sharesPages(): boolean {
    const hasKeys = new Set(this.rows.map(({ outerKey }) => outerKey)).size > 1;
    const pages = this.rows.map(({ page, outerKey }) => page ?? (hasKeys && outerKey)).filter(Boolean);
    return new Set(pages).size < pages.length;
  }

  isSame(column: string, other: string): boolean {
    return this.rows.every(({ values }) => values.get(column) === values.get(other));
  }

  /** Whether the column holds the id of each row's top-level ancestor. */
  namesBranches(column: string, idColumn: string): boolean {
    const tops = this.rows.filter(({ values }) => values.get(column) === values.get(idColumn));
    return tops.length > 1 && tops.length === new Set(this.valuesOf(column)).size;
  }

  /** Pairs each reply with its parent, by matching `parentColumn` to `idColumn`. */
  private links(parentColumn: string, idColumn: string): [reply: Sample, parent?: Sample][] {
    const plain = (id: string | undefined): string => unpadded(idOf(id, 'a row') ?? '');
    const byId = new Map(this.rows.map((row) => [plain(row.values.get(idColumn)), row]));
    const byPost = new Map(this.rows.map((row) => [`${row.postId} ${plain(row.values.get(idColumn))}`, row]));
    const inIds = new Set([...byId.keys()].flatMap(punctuationIn));
    return this.rows.flatMap((row): [Sample, Sample?][] => {
      const [cell, own] = [row.values.get(parentColumn), plain(row.values.get(idColumn))];
      if (!cell || meansTopLevel(cell) || cell === row.postId || cell.startsWith('t3_')) return [];
      const ids = (byId.has(plain(cell)) ? [cell] : itemsIn(cell, inIds)).map(plain).filter((id) => id !== own);
      const last = ids.at(-1);
      return last ? [[row, byPost.get(`${row.postId} ${last}`) ?? byId.get(last)]] : [];
    });
  }

  /** The share of the values in `parentColumn` that occur in `idColumn`. */
  shareFound(parentColumn: string, idColumn: string | undefined): number {
    const links = idColumn ? this.links(parentColumn, idColumn) : [];
    return links.filter(([, parent]) => parent).length / Math.max(1, links.length);
  }

  /** Whether the column refers to comments in the same post, and some of them are not ancestors by `parentColumn`. */
  givesOtherParents(column: string, parentColumn: string, idColumn: string): boolean {
    const links = this.links(column, idColumn);
    const found = links.filter(([reply, parent]) => parent?.postId === reply.postId);
    if (found.length <= links.length * MIN_OTHER_PARENT_SHARE) return false;
    const parents = new Map(this.links(parentColumn, idColumn).map(([reply, parent]) => [reply, parent]));
    const isAbove = (reply: Sample, named?: Sample): boolean => {
      let above = parents.get(reply);
      for (let level = 0; above && above !== named && level < MAX_LEVELS; level++) above = parents.get(above);
      return above !== undefined;
    };
    return !found.every(([reply, named]) => isAbove(reply, named));
  }

  /** Whether most replies differ from their parents in this column, in which case it is not the page. */
  splitsThreads(column: string, parentColumn: string, idColumn: string): boolean {
    // Each page may count its ids from 1, so any row with the parent's id will do.
    const placeKey = (pageRow: Sample, idRow: Sample): string =>
      `${keyOfPageName(pageRow.values.get(column) ?? '')} ${idRow.values.get(idColumn)}`;
    const places = new Set(this.rows.map((row) => placeKey(row, row)));
    const isApart = this.links(parentColumn, idColumn).flatMap(([reply, parent]) =>
      parent && reply.values.has(column) ? !places.has(placeKey(reply, parent)) : [],
    );
    return isApart.filter(Boolean).length > isApart.length / 2;
  }

  /** Whether the column has each row's path from the top, which ends in the row's own id. */
  isPathOfIds(column: string, idColumn: string | undefined): boolean {
    if (!idColumn || column === idColumn || this.shareFound(column, idColumn) <= 0.5) return false;
    return this.rows.every(({ values }) => {
      const id = values.get(idColumn) ?? '';
      return unpadded(itemsIn(values.get(column) ?? '', new Set(punctuationIn(id))).at(-1) ?? '') === unpadded(id);
    });
  }

  /** Whether the column numbers the rows as an outline does: 1, 1.1, 1.2, 2. */
  isOutline(column: string): boolean {
    const numbers = this.rows.map(({ postId, values }) => [postId, ...outlineSteps(values.get(column) ?? '')]);
    const known = new Set(numbers.map(String));
    const replies = numbers.filter((steps) => steps.length > 2);
    const isNumber = ([, ...steps]: string[]): boolean => steps.length > 0 && steps.every((step) => /^\d/.test(step));
    if (known.size < this.size || !numbers.every(isNumber)) return false;
    return replies.filter((steps) => known.has(String(steps.slice(0, -1)))).length > replies.length * 0.75;
  }
}
