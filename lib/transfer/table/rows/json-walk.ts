// Finds the objects that are rows. They may be listed, wrapped in other objects, grouped under posts, or nested.
import type { DiskMap } from '@/db/queries/transfer/scratch';
import { quoted } from '@/lib/transfer/import-warnings';
import type { Input } from '@/lib/transfer/parsing/input';
import { isObject, readJson, textOf, type JsonObject } from '@/lib/transfer/parsing/json';
import { nanAsNull } from '@/lib/transfer/parsing/nan';
import { refuse } from '@/lib/core/use-case';
import { hasText, layoutOf, OUTER_KEY, pairsOf, plainName, STATE_KEY, type ColumnMap } from './columns';
import type { Field } from './fields';
import { cellOf, postAround } from './json-cells';
import { keysInside, keysUnder, stateIn, type KeysAbove } from './outer-keys';
import { isClearlyPage } from './posts';
import { innerFlags, rowsByColumn, unwrapped, withInnerKeys } from './reshape';
import type { Cells, Layout, Row } from './row';
import { sourceProgramOf, type SourceProgram } from './source-programs';

const REPLIES = /^(children|replies|kids|answers|responses|childcomments|subcomments)$/;
const LISTS = /^(comments|data|rows|items|results|records|hits|posts|poststream|threads)$/;
const MAX_SHAPES = 500;
const MAX_LEVELS_SEARCHED = 5;

/** The layout that follows from an object's keys. */
export interface Shape extends Layout {
  keys: string[];
  /** The keys that may contain more rows. */
  nested: string[];
  hasReplies: boolean;
  program?: SourceProgram;
}

interface Context extends Pick<Row, 'parent' | 'post'>, KeysAbove {
  /** The posts that are listed beside the rows, by id. */
  posts?: (id: string) => Cells | undefined;
}

interface Pending extends Context {
  value: unknown;
  /** The value's key in a map of objects. It serves as the id of a row that has none. */
  key?: string;
  /** The outer keys for the value's contents, if its own key is one of them. */
  under?: KeysAbove;
}

export interface Found extends Context {
  object: JsonObject;
  shape: Shape;
  key?: string;
  /** The consumer sets this to the resulting row, which becomes the parent of the nested rows. */
  row?: Row;
}

/** A list of ids, such as the `kids` of a Hacker News item, holds no rows. */
function mayHoldRows(value: unknown): boolean {
  return isObject(value) || (Array.isArray(value) && typeof value[0] !== 'string');
}

function roleOf(value: JsonObject, shape: Shape, holdsRows: boolean, parent?: Row): 'comment' | 'holder' | 'other' {
  const { columns, hasReplies } = shape;
  const isPost = !parent && !columns.parent_id && Boolean(textOf(value.title));
  const isEnvelope = !columns.id && !columns.author && !hasReplies;
  if (holdsRows && (isPost || isEnvelope)) return 'holder';
  // A deleted comment may have no key for its text.
  return hasText(columns) || (columns.id && (columns.parent_id || hasReplies || !holdsRows)) ? 'comment' : 'other';
}

export class JsonWalk {
  /** The keys of the first object that neither is a row nor holds any. */
  unrecognisedKeys?: string[];
  private readonly shapes = new Map<string, Shape>();
  private readonly tables = new Set<string>();
  private listedPosts?: DiskMap<Cells>;
  private postLists = 0;
  private readonly readsOuterKey: boolean;
  private readonly readsStateKey: boolean;
  private readonly dotted: [Field, string][];

  constructor(
    private readonly input: Input,
    private readonly map: ColumnMap,
  ) {
    const reads = (key: string): boolean => pairsOf(map).some(([, name]) => plainName(name) === plainName(key));
    [this.readsOuterKey, this.readsStateKey] = [reads(OUTER_KEY), reads(STATE_KEY)];
    this.dotted = pairsOf(map).filter(([, name]) => name.includes('.'));
  }

  async *found(): AsyncGenerator<Found> {
    const { input, map } = this;
    for await (const top of readJson(nanAsNull(input.text()), input.lists)) {
      this.reportStray(top);
      const stack: Pending[] = [{ value: (isObject(top) && rowsByColumn(top, map)) || top }];
      for (let next = stack.pop(); next; next = stack.pop()) {
        const { value: stored, key, under, ...context } = next;
        const expanded = input.lists.expand(stored);
        const value = isObject(expanded) ? withInnerKeys(unwrapped(expanded, map), this.dotted) : expanded;
        const within = { ...context, ...under };
        if (Array.isArray(value)) {
          for (const item of value.toReversed()) stack.push({ value: item, ...within });
          if (value.some(isObject)) for (const item of value) this.reportStray(item);
        }
        // phpMyAdmin begins with a header that has a "comment".
        if (!isObject(value) || (value.type === 'header' && 'version' in value)) continue;
        this.countTable(value);

        const shape = this.shapeOf(value);
        const inside = shape.nested.map((name) => value[name]).filter(mayHoldRows);
        const role = this.isKeyedByPage(value, shape, within)
          ? 'other'
          : roleOf(value, shape, inside.length > 0, context.parent);
        if (role === 'comment') {
          const keys = { outerKey: context.outerKey ?? context.loneKey, stateKey: context.stateKey };
          const found: Found = { ...context, ...keys, key, ...this.withAddedColumns(value, shape, keys) };
          yield found;
          if (found.row) stack.push({ value: inside, parent: found.row, post: found.row.post, ...keys });
        } else {
          for (const inner of this.partsOf(value, role === 'holder' ? inside : undefined, within).reverse())
            stack.push(inner);
          if (inside.length === 0) this.unrecognisedKeys ??= shape.keys;
          if (role === 'holder') this.reportOtherLists(value, shape);
        }
      }
    }
  }

  /** Adds the keys above the row that `--map` reads, and the flags inside its unread objects, as columns. */
  private withAddedColumns(row: JsonObject, shape: Shape, keys: KeysAbove): Pick<Found, 'object' | 'shape'> {
    const added = innerFlags(row, shape.unread);
    if (this.readsOuterKey) added.push([OUTER_KEY, keys.outerKey]);
    if (this.readsStateKey) added.push([STATE_KEY, keys.stateKey]);
    if (added.length === 0) return { object: row, shape };
    const object = { ...row, ...Object.fromEntries(added) };
    return { object, shape: this.shapeOf(object) };
  }

  private reportStray(item: unknown): void {
    if (typeof item === 'string' && item.trim())
      this.input.warnings.add('A value among the rows is no object, and was left out', quoted(item));
  }

  /** Finds the keys, other than the usual ones, that hold a list of comment-like objects. */
  private otherLists(object: JsonObject, { keys, nested }: Shape): string[] {
    return keys.filter((key) => {
      const [first] = nested.includes(key) ? [] : this.input.lists.items(object[key]);
      const columns = isObject(first) && !('title' in first) ? this.shapeOf(first).columns : {};
      return hasText(columns);
    });
  }

  /**
   * Whether the keys are page names. These can collide with a column or list name, such as "/content/" or "results".
   */
  private isKeyedByPage(object: JsonObject, shape: Shape, { outerKey }: KeysAbove): boolean {
    if (shape.keys.some((key) => mayHoldRows(object[key]) && isClearlyPage(key) && this.holdsComments(object[key])))
      return true;
    if (!Object.values(object).every(Array.isArray)) return false;
    const others = this.otherLists(object, shape).length;
    const isAskedFor = this.readsOuterKey && outerKey === undefined;
    return others > 0 && (isAskedFor || (others > shape.nested.length && !('comments' in object)));
  }

  private holdsComments(stored: unknown, levels = MAX_LEVELS_SEARCHED): boolean {
    const value = this.input.lists.expand(stored);
    if (levels === 0 || !mayHoldRows(value)) return false;
    if (isObject(value) && hasText(this.shapeOf(value).columns)) return true;
    return Object.values(value as object).some((part) => this.holdsComments(part, levels - 1));
  }

  private reportOtherLists(holder: JsonObject, shape: Shape): void {
    for (const key of this.otherLists(holder, shape)) {
      const advice = `If its key is a page, use --map url=${OUTER_KEY}`;
      this.input.warnings.add(`A list beside the comments has texts too, and was not imported. ${advice}`, quoted(key));
    }
  }

  private shapeOf(object: JsonObject): Shape {
    const keys = Object.keys(object);
    const known = this.shapes.get(keys.join());
    if (known) return known;
    const nested = keys.filter((key) => REPLIES.test(plainName(key)) || LISTS.test(plainName(key)));
    const [layout, program] = [layoutOf(keys, this.map), sourceProgramOf(keys.map(plainName))];
    const isAbsentShown = ([field, name]: [Field, string]): boolean =>
      field === 'shown' && !keys.some((key) => plainName(key) === plainName(name));
    const shape = {
      ...{ ...layout, keys, nested, program, isKnown: program !== undefined },
      hasReplies: nested.some((key) => REPLIES.test(plainName(key))),
      unread: layout.unread.filter((key) => !nested.includes(key)),
      // A row that lacks a key mapped as `shown` counts as not shown.
      states: [...layout.states, ...(this.map.states ?? []).filter(isAbsentShown)],
    };
    if (this.shapes.size < MAX_SHAPES) this.shapes.set(keys.join(), shape);
    return shape;
  }

  private countTable({ type, data, name }: JsonObject): void {
    if (type !== 'table' || !Array.isArray(data) || data.length === 0 || this.tables.add(String(name)).size === 1)
      return;
    const names = [...this.tables].map(quoted).join(' and ');
    refuse('invalid', `The file holds several tables, such as ${names}. Export only that of the comments.`);
  }

  /** Returns the parts of a non-row object to search. `lists` are its lists of rows, if they have the usual names. */
  private partsOf(object: JsonObject, lists: unknown[] | undefined, outer: Context): Pending[] {
    const context = { ...outer, ...keysInside(object, outer), post: postAround(object) ?? outer.post };
    const posts = this.postsBeside(object);
    if (posts) return [{ value: object.comments ?? object.posts, ...context, posts }];
    if (lists) return [{ value: lists, ...context }];
    const parts = Object.entries(object).filter(([, value]) => mayHoldRows(value));
    const isIndexed = parts.length === Object.keys(object).length && parts.every(([, value]) => isObject(value));
    const holders = parts.length > 1 ? parts.filter(([, value]) => this.holdsComments(value)) : parts;
    // Unless most keys are states, a key such as "spam" is the name of a page.
    const isByState = holders.filter(([key]) => stateIn(key)).length > holders.length / 2;
    return parts.map((part) => {
      const [key, value] = part;
      const isOnlyHolder = part === holders[0] && holders.length === 1;
      const state = isByState ? stateIn(key) : undefined;
      const siblings = parts.length === 1 || state ? 'none' : isOnlyHolder ? 'other parts' : 'comments';
      const id = isIndexed && parts.length > 1 ? key : undefined;
      const stateKey = state ?? context.stateKey;
      return { ...context, value, key: id, under: { ...keysUnder(part, siblings, context), stateKey } };
    });
  }

  /**
   * Indexes a list of posts that is beside the list of comments, unless those posts contain comments themselves. A
   * forum calls the two lists threads and posts.
   */
  private postsBeside({ comments, posts, threads, topics }: JsonObject): Context['posts'] {
    const [rows, list] = comments ? [comments, posts ?? threads] : [posts, threads ?? topics];
    if (!Array.isArray(rows) || !Array.isArray(list)) return undefined;
    const isFilled = (value: unknown): boolean => mayHoldRows(value) && Object.keys(value as object).length > 0;
    const [byId, listNumber] = [(this.listedPosts ??= this.input.scratch.newMap()), ++this.postLists];
    for (const post of this.input.lists.items(list)) {
      if (!isObject(post)) continue;
      const { nested, columns } = this.shapeOf(post);
      if (nested.some((key) => isFilled(post[key]))) return undefined;
      if (!comments && hasText(columns) && !('title' in post)) return undefined;
      const cells = postAround(post);
      const id = cellOf(post.id ?? post._id) ?? cells?.post_id;
      if (id && cells) byId.set(`${listNumber} ${id}`, { ...cells, url: cells.url ?? textOf(post.url) });
    }
    return (id) => byId.get(`${listNumber} ${id}`);
  }
}
