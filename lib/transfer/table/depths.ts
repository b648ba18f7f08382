// A table in reading order may give each row's depth in place of its parent.
import type { DiskMap, Scratch } from '@/db/queries/transfer/scratch';
import { count } from '@/lib/core/count';
import { quoted, Warnings } from '../import-warnings';
import type { Input } from '../parsing/input';
import { dataOf, meansTopLevel } from '../parsing/values';
import { refuse } from '@/lib/core/use-case';
import { mapValue, plainName, type ColumnMap } from './rows/columns';
import { placeOf } from './rows/posts';
import type { Row } from './rows/row';
import { MAX_SAMPLES } from './samples';
import type { Times } from './times';

const DEPTH =
  /^(comment|reply|thread|tree)?(depth(level)?|(indent(ation)?|nest(ing|ed)?)(level|depth)?)$|^(comment|reply|thread|tree)level$/;
/** This name may also mean a member's rank or a rating. */
const LEVEL = /^(level|lvl)$/;
/** Columns that may name a row's branch, or hold a path that begins with its parent's. */
const BRANCH = /^((root|top|tree|group|branch)(comment)?(id|no)|root|path)$/;
export const MAY_NAME_DEPTH = /depth|level|lvl|indent|nest/i;

/** If a larger share of the replies is misplaced or skips a level, the rows are not in reading order. */
const MAX_MISPLACED = 0.05;
const MAX_JUMPS = 0.1;
/** A first reply that is this much deeper than its parent is indented in pixels. */
const MIN_PIXELS = 10;

const CHECK_ORDER = 'Check that the rows are in reading order';

function wholeNumberIn(text: string): number | undefined {
  const number = Number(text.normalize('NFKC').replace(',', '.'));
  return Number.isSafeInteger(number) && number >= 0 ? number : undefined;
}

/** Adds the depth column to the map, if the table has one and names parents in no other way. */
export async function withDepthColumn(
  map: ColumnMap,
  rows: AsyncIterable<Row>,
  times: Times,
  input: Input,
): Promise<ColumnMap> {
  if ('depth' in map || 'parent_id' in map || map.outline) return map;
  const quiet = new Warnings();
  const trial = new Depths(input.scratch, quiet);
  const values = new Set<string | undefined>();
  let column: string | undefined;
  let [isNumeric, rowsWithout] = [true, 0];
  for await (const row of rows) {
    const [parent, postId] = [dataOf(row.cells.parent_id), placeOf(row, '').id];
    if (row.parent || (parent && !meansTopLevel(parent))) return map;
    const unread = row.layout.unread.filter((name) => !map.skip?.includes(plainName(name)));
    column ??= [DEPTH, LEVEL].flatMap((names) => unread.filter((name) => names.test(plainName(name))))[0];
    if (!column && ++rowsWithout === MAX_SAMPLES) return map;
    const depth = dataOf(column && row.valueAt(column));
    if (values.size < 2) values.add(depth);
    isNumeric &&= wholeNumberIn(depth ?? '0') !== undefined;
    if (isNumeric && !DEPTH.test(plainName(column ?? '')))
      trial.parentOf({ ...row, cells: { depth }, postId }, await times.ofRow(row, quiet));
  }
  if (!column || values.size < 2) return map;
  if (DEPTH.test(plainName(column))) return { ...map, depth: column };
  if (!isNumeric) return map;

  const fault = trial.topDepth > 1 ? `it begins at ${trial.topDepth}` : trial.fault();
  input.warnings.add(
    fault
      ? `${quoted(column)} was not read as the depth of replies, because ${fault}. All rows are at the top level`
      : `${quoted(column)} was read as the depth of replies. If it is not, give --map the value ${mapValue(`skip=${column}`)}`,
  );
  return fault ? map : { ...map, depth: column };
}

interface Step {
  id?: string;
  depth: number;
  time?: number;
  branch?: string;
  /** The key of its parent's step. */
  up?: string;
  /**
   * Whether the row or an ancestor has an earlier sibling, so that its replies' parent depends on the order of rows.
   */
  hasEarlierSibling: boolean;
}

/** Finds parents by depth: a reply's parent is the nearest shallower row above it in the same post. */
export class Depths {
  topDepth = Infinity;
  private readonly steps: DiskMap<Step>;
  private readonly lastOfPost: DiskMap<string>;
  /** For each depth, the rows that have no shallower row above them. */
  private readonly roots = new Map<number, { times: number; where: string }>();
  private readonly older = { times: 0, where: '' };
  private readonly jumps = { times: 0, where: '' };
  private readonly sortedBy = { time: true, depth: true };
  private rows = 0;
  private hasTimes = false;
  private replies = 0;
  private hasChoice = false;
  private blankIsZero?: boolean;
  private column = '';
  private branchColumn?: string;
  /** How much deeper a reply is than its parent. */
  private unit?: number;

  constructor(
    scratch: Scratch,
    private readonly warnings: Warnings,
  ) {
    [this.steps, this.lastOfPost] = [scratch.newMap(), scratch.newMap()];
  }

  /** The id of the row's parent. Rows must come in the file's order. */
  parentOf(row: Row, time: number | undefined): string | undefined {
    const { id, postId = '', where } = row;
    const depth = this.depthOf(row);
    this.topDepth = Math.min(this.topDepth, depth);
    let up = this.lastOfPost.get(postId);
    const last = this.stepAt(up);
    let parent = last;
    while (parent && parent.depth >= depth) parent = this.stepAt((up = parent.up));

    if (last && depth < last.depth) this.sortedBy.depth = false;
    if (time !== undefined && time < (last?.time ?? 0)) this.sortedBy.time = false;
    this.hasTimes ||= time !== undefined;
    this.branchColumn ??= row.layout.unread.find((name) => BRANCH.test(plainName(name))) ?? '';
    const step = { id, depth, time, branch: dataOf(this.branchColumn && row.valueAt(this.branchColumn)) };
    if (parent) this.checkReply(parent, step, where);
    else this.roots.set(depth, { where, ...this.roots.get(depth), times: (this.roots.get(depth)?.times ?? 0) + 1 });

    const key = String(++this.rows);
    this.steps.set(key, { ...step, up, hasEarlierSibling: parent !== last || Boolean(parent?.hasEarlierSibling) });
    this.lastOfPost.set(postId, key);
    return parent?.id;
  }

  private stepAt(key: string | undefined): Step | undefined {
    return key === undefined ? undefined : this.steps.get(key);
  }

  private depthOf({ cells, layout, where }: Row): number {
    this.column ||= layout.columns.depth ?? '';
    const text = dataOf(cells.depth);
    // Some programs leave a depth of 0 blank, which shows in the first row.
    this.blankIsZero ??= text === undefined;
    if (text === undefined) {
      if (!this.blankIsZero) this.warnings.add('A row has no depth, and is at the top level', where);
      return this.blankIsZero ? 0 : this.topDepth;
    }
    return wholeNumberIn(text) ?? this.refuseBecause(`${quoted(text)} at ${where} is not a whole number`, 'Correct it');
  }

  private checkReply(
    parent: Step,
    { id, depth, time, branch = '' }: Omit<Step, 'hasEarlierSibling'>,
    where: string,
  ): void {
    this.replies++;
    const deeper = depth - parent.depth;
    this.unit ??= deeper >= MIN_PIXELS ? deeper : 1;
    this.hasChoice ||= parent.hasEarlierSibling;
    if (time !== undefined && parent.time !== undefined && time < parent.time) {
      if (this.older.times++ === 0) this.older.where = where;
      this.warnings.add('A reply is older than the row that its depth puts it under', where);
    }
    if (time === undefined && Number(id) < Number(parent.id))
      this.warnings.add(`A reply has a lower id than the row that its depth puts it under. ${CHECK_ORDER}`, where);
    if (/^\w+$/.test(branch) && parent.branch && !branch.startsWith(parent.branch) && branch !== parent.id) {
      const column = quoted(this.branchColumn ?? '');
      this.warnings.add(`${column} puts a reply in another branch than its depth does. ${CHECK_ORDER}`, where);
    }
    if (deeper > this.unit) {
      if (this.jumps.times++ === 0) this.jumps.where = where;
      this.warnings.add('A depth skips a level, so the reply is under the nearest row that is less deep', where);
    }
  }

  private isByTime(): boolean {
    return this.hasTimes && this.sortedBy.time;
  }

  private orphans(): { times: number; where: string }[] {
    return [...this.roots].filter(([depth]) => depth > this.topDepth).map(([, rows]) => rows);
  }

  /** Returns the evidence, if any, that the rows so far are not in reading order. */
  fault(): string | undefined {
    const { older, jumps } = this;
    const orphans = this.orphans();
    const lost = orphans.reduce((sum, { times }) => sum + times, 0);
    const replies = this.replies + lost;
    if (lost + older.times > replies * MAX_MISPLACED) {
      return orphans[0]
        ? `the reply at ${orphans[0].where} has no row above it that it could answer`
        : `the reply at ${older.where} is older than the row that it would answer`;
    }
    const maxJumps = this.isByTime() && this.hasChoice ? replies * MAX_MISPLACED : Math.max(1, replies * MAX_JUMPS);
    if (jumps.times > maxJumps) return `a level is skipped in ${count(jumps.times, 'row')}, first at ${jumps.where}`;
    return undefined;
  }

  /** Refuses the file if its rows were not in reading order, and warns if they may not have been. */
  finish(): void {
    const fault = this.fault();
    if (fault) this.refuseBecause(fault, 'Put the rows in reading order, with each reply below its parent');
    for (const { where } of this.orphans())
      this.warnings.add('A reply has no row above it that it could answer, so it is at the top level', where);
    const order = this.isByTime() ? 'time' : this.sortedBy.depth && 'depth';
    if (order && this.hasChoice) {
      this.warnings.add(
        `The rows were nested by ${quoted(this.column)}, and are in order of ${order}. If that is not also the order ` +
          'in which the thread is read, replies are under the wrong comments',
      );
    }
  }

  private refuseBecause(fault: string, advice: string): never {
    refuse(
      'invalid',
      `The rows cannot be nested by ${quoted(this.column)}, because ${fault}. ${advice}, or name a parent with ` +
        `--map parent_id=COLUMN. To put all rows at the top level, give --map the value ${mapValue('depth=')}.`,
      'map',
    );
  }
}
