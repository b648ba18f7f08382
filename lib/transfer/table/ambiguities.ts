// Detects unread columns that may hold a table's parents, pages or hidden states, and refuses the import with advice on
// --map. The names below only trigger that question: no column is imported because it matches one.
import { quoted } from '../import-warnings';
import type { Input } from '../parsing/input';
import { dataOf, isSet, meansTopLevel } from '../parsing/values';
import { isShown } from './rows/cells';
import { mapValue, namesPage, plainName, type ColumnMap } from './rows/columns';
import { SPELLINGS, STATE_FIELDS } from './rows/fields';
import { KeyAmbiguities } from './key-ambiguities';
import { requireComments } from './not-comments';
import { placeOf } from './rows/posts';
import {
  ask,
  askAboutBranches,
  askAboutId,
  askAboutPage,
  askAboutPageType,
  askAboutParent,
  askAboutRemoval,
  askAboutOtherParents,
  askAboutState,
  HIDES,
  idColumnFor,
  NEGATED,
  threadColumnOf,
  type Question,
} from './questions';
import type { Layout, Row } from './rows/row';
import { MAX_SAMPLES, Samples } from './samples';

const PARENT =
  /parent|ancest|(repl(y|ies|ied)|respon(se|ds)|answers?)(to|of|for|on)|inreply|^(rid|ref|answers|(root|ref|reply|answer|replycomment|rootcomment)id)$/;
const PAGE =
  /(page|path|slug|ur[il]|href|link|thread|discussion|conversation|post|article|topic|entry|document|resource|target|identifier|title|video|story|object|item)(id|key|name|ref|hash|hex|number|no)?$/;
const THREAD = /thread|topic|discussion|conversation/i;
/** Matches an id that may be a page's: any except those of the row itself, a person or a visit. */
const OTHER_ID =
  /(?<!^|uu|gu|val|pa|^u|comment|message|node|tree|branch|row|record|external|legacy|session|request|client|device|channel|account|owner|sender|creator|editor)id$/;
/** Columns that may hold a row's path through the tree. Their values decide. */
const PATH =
  /path$|lineage|hierarchy|tree|structure|outline|position|index$|number$|^(no|nr|#|thread|sort(key|order))$/;
const STEPS = /^[[{]|\d[^\p{L}\d]+\d|^\W?[\w-]+([./][\w-]+)+\W?$/u;
const SHOWS =
  /approv|moderated|moderation$|status|state$|visib|public$|published$|active$|enabled$|confirmed$|reviewed$|^(mode|(is)?show(n)?|display)$/;
/** Columns about a person, a permission or a reason, and not about the comment's place or state. */
const ABOUT_OTHERS =
  /author|user|mail|score|replies$|member|commenter|avatar|profile|homepage|website|image|img|photo|picture|^(viewer)?can|able$|by(id)?$|reason$|count$/;
/** Columns such as `deleted_by`, which have a value only if the comment may have been removed. */
const REMOVAL = /^(user|author)(delet|remov)ed$|^(is)?(delet|remov|hid(e|den)|reject)\w*(by(user)?(id)?|reason)$/;
/** The only flags that are suspect in a known program's table, whose own flags hide nothing. */
const CLEARLY_HIDES = /^(is)?(hidden|pending|private|rejected|trashed)$/;
const MAX_FIRST_VALUES = 100_000;

interface Ambiguity {
  column: string;
  looksLike: 'parent' | 'path' | 'page' | 'page type' | 'state' | 'removal';
  /** Whether ignoring this value would lose information. Zeros and blanks lose none. */
  matters(value: string, row: Row): boolean;
}

const keyOf = ({ looksLike, column }: Ambiguity): string => `${looksLike} ${column}`;

/** Rails, Laravel and Django name a page by its type and its id, as in `commentable_type` and `commentable_id`. */
function isTypeOf(name: string, postId: string): boolean {
  if (/^object(pk|id)$/.test(postId) && /^contenttype(id)?$/.test(name)) return true;
  return postId.endsWith('id') && postId !== 'postid' && name === postId.replace(/id$/, 'type');
}

export class Ambiguities {
  private readonly ofLayouts = new WeakMap<Layout, Ambiguity[]>();
  private readonly keys: KeyAmbiguities;
  private readonly firstValues = new Map<string, string>();
  /** The keys of the ambiguities that the sampled rows have ruled out. */
  private readonly ruledOut = new Set<string>();
  private hasCheckedIds = false;

  constructor(
    private readonly map: ColumnMap,
    private readonly input: Input,
    private readonly rows: () => AsyncIterable<Row>,
  ) {
    this.keys = new KeyAmbiguities(map, input.warnings);
  }

  /** Refuses the file if the row is ambiguous. `postId` is the post that the row would go to. */
  async check(row: Row, postId: string): Promise<void> {
    if (!this.ofLayouts.has(row.layout)) requireComments(row, this.map);
    if (this.raisedBy(row).length > 0 || (!this.hasCheckedIds && this.mayHaveOtherId(row.layout)))
      await this.compareRows(row);
    this.keys.check(row, postId);
  }

  private mayHaveOtherId({ columns, unread, isKnown }: Layout): boolean {
    return !isKnown && Boolean(columns.id ? unread.length > 0 : columns.post_id || columns.parent_id);
  }

  private raisedBy(row: Row): Ambiguity[] {
    const ambiguities = this.ofLayouts.get(row.layout) ?? this.ambiguitiesOf(row.layout);
    this.ofLayouts.set(row.layout, ambiguities);
    // A number under "post" is an id, which tells pages apart.
    const hasPage = row.post !== undefined || /^\d+$/.test(row.cells.post ?? '');
    return ambiguities.filter((ambiguity) => {
      const { column, looksLike, matters } = ambiguity;
      const isPlaced = row.parent && looksLike !== 'state' && looksLike !== 'removal';
      if (isPlaced || (looksLike === 'page' && hasPage) || this.ruledOut.has(keyOf(ambiguity))) return false;
      const value = dataOf(row.valueAt(column));
      return value !== undefined && matters(value, row);
    });
  }

  private ambiguitiesOf({ columns, unread, isKnown }: Layout): Ambiguity[] {
    const { map } = this;
    const mayHaveParent = !('parent_id' in map) && !map.outline;
    const lacksParent = mayHaveParent && !columns.parent_id;
    // A title does not tell two pages apart.
    const lacksPage = !columns.post_id && !columns.url && !namesPage(this.map);
    const isSettled = (name: string): boolean =>
      STATE_FIELDS.some((field) => map[field] === '' || (field in map && SPELLINGS[field].includes(name)));

    const ambiguities: Ambiguity[] = [];
    const add = (column: string, looksLike: Ambiguity['looksLike'], matters: Ambiguity['matters']): void =>
      void ambiguities.push({ column, looksLike, matters });
    if (columns.created_at && !map.created_at && /^publish/i.test(columns.created_at))
      add(columns.created_at, 'state', (value) => /^(true|false|yes|no|[01tf])$/i.test(value));
    if (columns.id && lacksParent && !map.depth) add(columns.id, 'path', (value) => /^\d+([._-]\d+)+$/.test(value));
    // Drupal's "thread" numbers the rows as an outline does.
    if (columns.post && columns.post_id && lacksParent && !map.post && PATH.test(plainName(columns.post)))
      add(columns.post, 'path', (value) => STEPS.test(value));

    for (const column of unread) {
      const name = plainName(column);
      if (map.skip?.includes(name)) continue;
      if ((isKnown ? CLEARLY_HIDES : REMOVAL).test(name) && !isSettled(name))
        add(column, isKnown ? 'state' : 'removal', (value, row) => isSet(value) && isShown(row));
      if (isKnown || ABOUT_OTHERS.test(name)) continue;
      if (!('post_type' in map) && isTypeOf(name, plainName(columns.post_id ?? ''))) {
        add(column, 'page type', (value, { cells }) => this.hasVaried(`${column} ${cells.post_id}`, value));
      } else if (PARENT.test(name) && !/^(is|has)/.test(name)) {
        if (mayHaveParent) add(column, 'parent', (value) => !meansTopLevel(value) && !/^(\[\]|\{\})$/.test(value));
      } else if ((HIDES.test(name) || SHOWS.test(name)) && !isSettled(name)) {
        add(column, 'state', (value) => !HIDES.test(name) || NEGATED.test(name) || isSet(value));
      } else {
        if (mayHaveParent && PATH.test(name)) add(column, 'path', (value) => STEPS.test(value));
        if (!lacksPage || (name === 'title' && columns.post)) continue;
        if (PAGE.test(name)) add(column, 'page', () => true);
        else if (OTHER_ID.test(name) && !columns.post) add(column, 'page', (value) => this.hasVaried(column, value));
      }
    }
    return ambiguities;
  }

  /** Whether another value has been seen under this key. */
  private hasVaried(key: string, value: string): boolean {
    const { firstValues } = this;
    if (!firstValues.has(key) && firstValues.size < MAX_FIRST_VALUES) firstValues.set(key, value);
    return value !== (firstValues.get(key) ?? value);
  }

  /** Samples the first rows and `current`, and refuses with a question for each ambiguity that remains. */
  private async compareRows(current: Row): Promise<void> {
    const [samples, ambiguities] = [new Samples(this.map.skip), new Map<string, Ambiguity>()];
    const take = (row: Row): void => {
      // Outer keys are checked first, because a column that looks like a page may be the author's website.
      this.keys.check(row, placeOf(row, '').id);
      samples.add(row);
      for (const ambiguity of this.raisedBy(row)) ambiguities.set(keyOf(ambiguity), ambiguity);
    };
    let taken = 0;
    for await (const row of this.rows()) {
      take(row);
      if (++taken === MAX_SAMPLES) break;
    }
    if (taken === MAX_SAMPLES) take(current);

    const questions = this.questionsOf([...ambiguities.values()], samples);
    if (questions.length > 0) ask(questions, Boolean(this.input.options.map));
    for (const key of ambiguities.keys()) this.ruledOut.add(key);
    this.hasCheckedIds = true;
  }

  private questionsOf(ambiguities: Ambiguity[], samples: Samples): Question[] {
    const columnsLike = (kind: Ambiguity['looksLike']): string[] =>
      ambiguities.filter(({ looksLike }) => looksLike === kind).map(({ column }) => column);
    const { id, parent_id, post_id } = samples.columns;
    const links = parent_id ? [parent_id] : columnsLike('parent');
    const [provenId] = 'id' in this.map ? [] : links.flatMap((column) => idColumnFor(column, samples) ?? []);
    const ownId = provenId === post_id && this.map.post_id ? undefined : (provenId ?? this.likelyId(samples));
    const idColumn = ownId ?? id;

    const paths = columnsLike('path').filter(
      (column) => samples.isPathOfIds(column, idColumn) || samples.isOutline(column),
    );
    const parents = parent_id ? [] : [...links, ...paths];
    const otherParents = parent_id ? [...columnsLike('parent'), ...paths] : [];
    const splitsThreads = (column: string): boolean =>
      idColumn !== undefined && links.some((link) => samples.splitsThreads(column, link, idColumn));
    const pages = columnsLike('page').filter((column) => ![ownId, ...paths].includes(column) && !splitsThreads(column));
    return [
      ...(ownId ? [askAboutId(ownId, ownId === provenId, samples)] : []),
      ...(this.map.post_id ? [] : askAboutBranches(samples)),
      ...(parents.length > 0 ? [askAboutParent(parents, idColumn, samples)] : []),
      ...askAboutOtherParents(otherParents, idColumn, samples, this.input.warnings),
      ...columnsLike('page type').map(askAboutPageType),
      ...(pages.length > 0 ? [askAboutPage(pages, idColumn !== undefined, samples)] : []),
      ...columnsLike('state').map((column) => askAboutState(column, samples, this.map)),
      ...columnsLike('removal').map(askAboutRemoval),
    ];
  }

  /** Finds the row's own id in a forum's table, where a comment is a "post" and its id is "post_id" or "pid". */
  private likelyId(samples: Samples): string | undefined {
    const { id, parent_id, post_id } = samples.columns;
    if ('id' in this.map || samples.size < 2) return undefined;
    if (!id && parent_id && !this.map.parent_id && plainName(parent_id) === 'pid' && samples.isUnique(parent_id))
      return parent_id;
    if (!post_id || this.map.post_id || plainName(post_id) !== 'postid') return undefined;
    const threads = [threadColumnOf(samples) ?? [], [...samples.unread].filter((name) => THREAD.test(name))]
      .flat()
      .filter((column) => samples.isFilled(column) && !samples.isUnique(column));
    if (!samples.isUnique(post_id))
      return !id && threads.some((column) => samples.isUniqueIn(post_id, column)) ? post_id : undefined;
    const sharesThreads = threads.length > 0;
    if (!id && (sharesThreads || samples.sharesPages())) return post_id;
    if (!this.hasCheckedIds && (!id || sharesThreads)) {
      this.input.warnings.add(
        `No two rows have the same ${quoted(post_id)}, so each is in a post of its own. ` +
          `If that is the row’s own id, give --map the value ${mapValue(`id=${post_id}`)}`,
      );
    }
    return undefined;
  }
}
