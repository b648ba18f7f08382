// Finds a row's parent from its nesting, its parent or ancestors cell, or its outline number.
import type { DiskMap } from '@/db/queries/transfer/scratch';
import type { ImportedComment } from '../records/format';
import { quoted } from '../import-warnings';
import type { Input } from '../parsing/input';
import { dataOf, idOf, meansTopLevel } from '../parsing/values';
import { refuse } from '@/lib/core/use-case';
import { mapValue } from './rows/columns';
import { bracketedItems, isBracketed, outlineSteps, pathItems, punctuationIn, unpadded } from './id-lists';
import { placeOf } from './rows/posts';
import type { Row } from './rows/row';

export type ParentLink = Pick<ImportedComment, 'parentId' | 'parentMayBePost'>;

/** An index of the whole table's ids. Keys begin with the post's id. */
interface Index {
  /** The parent cell of each id. */
  cells: DiskMap<{ parent?: string }>;
  /** The id of each outline number. */
  outlines: DiskMap<string>;
  /** Punctuation that occurs inside ids, and so is not a separator. */
  punctuation: Set<string>;
  /** Whether some path ends in its own row's id. */
  hasOwnIds: boolean;
}

/** The id that the file gives the row. */
export function ownIdOf({ cells, where }: Row): string | undefined {
  return idOf(cells.id, where) ?? idOf(cells.outline, where);
}

const keyOf = (row: Row, id: string): string => `${placeOf(row, '').id}\0${id}`;
const outlineOf = ({ cells, where }: Row): string[] => outlineSteps(idOf(cells.outline, where) ?? '');

export class Parents {
  private index?: Index;
  /** The ids of the latest top-level row and of the rows nested in it so far. */
  private branch = new Set<string | undefined>();
  private readonly postsWithZero = new Set<string | undefined>();

  constructor(
    private readonly input: Input,
    private readonly rows: () => AsyncIterable<Row>,
  ) {}

  /** Rows must come in the file's order, with their `id` and `postId` set. */
  async of(row: Row): Promise<ParentLink> {
    const { id, cells, parent, postId, where } = row;
    if (!parent) this.branch = new Set();
    const named = row.layout.columns.outline ? await this.byOutline(row) : await this.byCell(row);
    const isInBranch = this.branch.has(named);
    this.branch.add(id);
    if (parent) {
      // Many sites nest replies one level deep, and each reply names the sibling that it answers.
      if (isInBranch) return { parentId: named };
      if (named && named !== postId && !meansTopLevel(named)) {
        const example = `${quoted(named)} at ${where}`;
        this.input.warnings.add('A nested reply names a parent outside its branch, and stays where it is', example);
      }
      return { parentId: parent.id };
    }
    if (id === '0' && named === undefined) this.postsWithZero.add(postId);
    if (named === '0' && this.postsWithZero.has(postId)) {
      this.input.warnings.add('A parent of 0 was taken to mean the comment with that id, not the top level', where);
      return { parentId: named };
    }
    if (!named || meansTopLevel(named) || cells.parent_id?.startsWith('t3_')) return {};
    // Reddit's prefix says that the parent is a comment, whatever its id.
    return { parentId: named, parentMayBePost: named === postId && !cells.parent_id?.startsWith('t1_') };
  }

  private async byOutline(row: Row): Promise<string | undefined> {
    const steps = outlineOf(row);
    if (steps.length === 0) this.input.warnings.add('A row has no outline number, and is at the top level', row.where);
    const above = steps.slice(0, -1).join('.');
    if (!above) return undefined;
    return (await this.indexed()).outlines.get(keyOf(row, above)) ?? (meansTopLevel(above) ? above : `number ${above}`);
  }

  private async byCell(row: Row): Promise<string | undefined> {
    const [cell, id = ''] = [dataOf(row.cells.parent_id), row.id];
    const whole = idOf(cell, row.where);
    if (!cell || !whole || meansTopLevel(whole) || whole === row.postId || /^(t[13]_|-\d+$)/.test(cell)) return whole;
    const isPlain = punctuationIn(cell).every((mark) => id.includes(mark));
    if (isPlain && whole !== id && whole === unpadded(whole)) return whole;

    const index = await this.indexed();
    const ancestors = this.ancestorsIn(cell, id, row, index);
    if (ancestors) return ancestors.length > 1 ? this.nearestOf(ancestors, row, index) : ancestors[0];
    if (row.parent) return whole;
    refuse(
      'invalid',
      `The parent ${quoted(cell)} at ${row.where} is neither an id nor a list of ids. Correct it, or give --map the ` +
        `value ${mapValue('parent_id=')} to put all rows at the top level.`,
      'map',
    );
  }

  /** The ids in the parent cell of the row with this `id`, other than its own. Undefined if they cannot be read. */
  private ancestorsIn(cell: string, id: string, row: Row, index: Index): string[] | undefined {
    const isKnown = (other = ''): boolean => index.cells.get(keyOf(row, other)) !== undefined;
    const whole = idOf(cell, row.where) ?? '';
    if (isKnown(whole)) return whole === id && index.hasOwnIds ? [] : [whole];

    const isList = isBracketed(cell) && !index.punctuation.has(cell.slice(-1));
    const items = isList ? bracketedItems(cell) : pathItems(cell, index.punctuation);
    const ids = items
      ?.map((item) => idOf(item, row.where) ?? '0')
      .map((item) => (item === unpadded(item) || isKnown(item) ? item : unpadded(item)))
      .filter((item) => !meansTopLevel(item) || (item === '0' && this.postsWithZero.has(row.postId)));
    if (!ids) return undefined;
    // A cell such as 1,007 or post-7 may be a single id from an earlier import, as may one with no known part.
    const mayBeStep = (item: string): boolean =>
      (whole === cell && /\d/.test(item)) || item === row.postId || isKnown(item);
    if (!isList && ids.length > 0 && !(ids.every(mayBeStep) && ids.some(isKnown))) return [whole];
    return ids.at(-1) === id ? ids.slice(0, -1) : ids[0] === id ? ids.slice(1) : ids;
  }

  /** Picks the direct parent from a list of ancestors, which may be in either order. */
  private nearestOf(ancestors: string[], row: Row, index: Index): string | undefined {
    const [first = '', last = ''] = [ancestors[0], ancestors.at(-1)];
    const [aboveFirst, aboveLast] = [first, last].map((id) => {
      const found = index.cells.get(keyOf(row, id));
      return found && (found.parent ? this.ancestorsIn(found.parent, id, row, index)?.length : 0);
    });
    if (aboveLast === ancestors.length - 1 || (aboveFirst === 0 && aboveLast === undefined)) return last;
    if (aboveFirst === ancestors.length - 1 || (aboveLast === 0 && aboveFirst === undefined)) return first;
    const isReversed = aboveFirst !== undefined && aboveLast !== undefined && aboveFirst > aboveLast;
    this.input.warnings.add(
      `The other rows do not confirm a list of ancestors, and its ${isReversed ? 'first' : 'last'} was taken as the parent`,
      `${quoted(row.cells.parent_id ?? '')} at ${row.where}`,
    );
    return isReversed ? first : last;
  }

  /** Reads the whole table, because a parent may come after its replies. */
  private async indexed(): Promise<Index> {
    if (this.index) return this.index;
    const { scratch } = this.input;
    const index: Index = {
      cells: scratch.newMap(),
      outlines: scratch.newMap(),
      punctuation: new Set(),
      hasOwnIds: false,
    };
    for await (const row of this.rows()) {
      const [id, parent] = [ownIdOf(row), dataOf(row.cells.parent_id)];
      if (id === undefined) continue;
      if (dataOf(row.cells.outline)) index.outlines.set(keyOf(row, outlineOf(row).join('.')), id);
      else index.cells.set(keyOf(row, id), { parent });
      for (const mark of punctuationIn(id)) index.punctuation.add(mark);
      const steps = pathItems(parent ?? '', index.punctuation);
      index.hasOwnIds ||= steps.length > 1 && steps.map(unpadded).includes(unpadded(id));
    }
    return (this.index = index);
  }
}
