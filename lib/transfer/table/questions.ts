// Builds the messages that ask about a table's columns. Advice is unconditional only if the sampled rows confirm it.
import { pageIn } from '../records/page-names';
import { quoted, type Warnings } from '../import-warnings';
import { isYesOrNo } from '../parsing/values';
import { siteKey } from '@/lib/core/urls/url-key';
import { refuse } from '@/lib/core/use-case';
import { isFlag } from './rows/cells';
import { mapValue, plainName, type ColumnMap } from './rows/columns';
import { SPELLINGS } from './rows/fields';
import type { Samples } from './samples';

export const HIDES =
  /pending|spam|delet|hid(e|den)|remov|discard|trash|private|blocked|banned|minimi[sz]|draft|held|^(on)?hold|reject|waiting|unlisted|archived|disabled|censor|suppress|^(is)?del(flag)?$|needs(review|moderation)|in(review|moderation)/;
export const NEGATED = /(not|non|un)(spam|delet|hid|remov|block|ban|archiv)/;
/** These may hold the top of a branch rather than the parent. */
const ROOT = /root|top|^rid$/;
const MAY_BE_ID = /(id|key|number|num|no|nr|hash|code|slug|#)$/;
const PERSON = /user|author|member|poster/i;
const MAX_QUESTIONS = 10;

/** A value for `--map`, and the condition under which it is right. */
type Reading = [pairs: string, when?: string];

export interface Question {
  /** What a column looks like. */
  finding: string;
  readings: Reading[];
  /** The columns that may be left out instead. */
  columns: string[];
}

const looksLike = (columns: string[], what: string): string =>
  columns.map((column) => `${quoted(column)} looks like ${what}`).join(', ');

/** Finds the column that `parentColumn` refers to, if it is not the detected id column. */
export function idColumnFor(parentColumn: string, samples: Samples): string | undefined {
  const { id, post_id } = samples.columns;
  const usual = samples.shareFound(parentColumn, id);
  const others = [...samples.unread].filter((column) => !PERSON.test(column) && samples.isUniqueInPost(column));
  const found = [...(post_id && samples.isUnique(post_id) ? [post_id] : []), ...others]
    .filter((column) => column !== parentColumn && !(id && samples.isSame(column, id)))
    .map((column) => ({ column, name: plainName(column), share: samples.shareFound(parentColumn, column) }))
    .filter(({ share }) => share > 0.5)
    .sort((one, other) => other.share - one.share);
  // Discourse's reply_to_post_number names a post_number, which may happen to be some row's id as well.
  const named = found.find(
    ({ name, share }) => share >= usual && name.length > 2 && plainName(parentColumn).endsWith(name),
  );
  const isBetter = ({ name }: { name: string }): boolean => usual <= 0.5 && MAY_BE_ID.test(name);
  return (named ?? found.find(isBetter) ?? (id ? undefined : found[0]))?.column;
}

/** Finds an unread column of post ids, which names the page if the detected `post_id` is really the row's own id. */
export function threadColumnOf(samples: Samples): string | undefined {
  return SPELLINGS.post_id.flatMap((name) => [...samples.unread].filter((column) => plainName(column) === name))[0];
}

/** `isProven` means that the parent column refers to this column's values. */
export function askAboutId(column: string, isProven: boolean, samples: Samples): Question {
  const { id, post_id, parent_id } = samples.columns;
  const thread = column === post_id ? threadColumnOf(samples) : undefined;
  const pairs = `id=${column}${thread ? `,post_id=${thread}` : ''}`;
  const finding = `${looksLike([column], 'the row’s own id')}${thread ? ` and ${quoted(thread)} like its page` : ''}`;
  if (isProven) return { finding, readings: [[pairs]], columns: id || column === post_id ? [] : [column] };
  const asPage = samples.isUnique(column) ? 'each row is on a page of its own' : 'it names the page';
  const otherwise: Reading = column === parent_id ? ['id=', 'it is the parent'] : [`post_id=${column}`, asPage];
  return { finding, readings: [[pairs, `${quoted(column)} is the row’s own id`], otherwise], columns: [] };
}

/** Some programs call a top-level comment and its replies a thread, and have the page in another column. */
export function askAboutBranches(samples: Samples): Question[] {
  const [{ id, post_id }, page] = [samples.columns, threadColumnOf(samples)];
  if (!id || !post_id || !page || !/thread/i.test(post_id) || !samples.namesBranches(post_id, id)) return [];
  const readings = [page, post_id].map((column): Reading => [`post_id=${column}`, `${quoted(column)} names the page`]);
  const finding = `${looksLike([post_id], 'the top of a branch')} and ${quoted(page)} like the page`;
  return [{ finding, readings, columns: [] }];
}

export function askAboutParent(columns: string[], idColumn: string | undefined, samples: Samples): Question {
  const isOutline = (column: string): boolean => !samples.isPathOfIds(column, idColumn) && samples.isOutline(column);
  const fitting = columns.filter((column) => isOutline(column) || samples.shareFound(column, idColumn) > 0.5);
  const direct = fitting.filter((column) => !ROOT.test(plainName(column).replace('topost', '')));
  const readings = (direct.length > 0 ? direct : fitting.length > 0 ? fitting : columns).map((column): Reading => {
    const [pair, when] = isOutline(column)
      ? [`outline=${column}`, 'numbers the rows as in 1, 1.1, 1.2']
      : [`parent_id=${column}`, 'holds the id of the very comment that the row answers'];
    return direct.length === 1 ? [pair] : [pair, `${quoted(column)} ${when}`];
  });
  if (idColumn && columns.includes(idColumn)) readings.push(['parent_id=', 'no row is a reply']);
  return {
    finding: looksLike(columns, 'a parent'),
    readings,
    columns: columns.filter((column) => column !== idColumn),
  };
}

/**
 * Handles `columns` that look like parents although a parent column was detected. If one gives a different tree, it is
 * a question when the detected column gives no tree or may name the page, and otherwise a warning.
 */
export function askAboutOtherParents(
  columns: string[],
  idColumn: string | undefined,
  samples: Samples,
  warnings: Warnings,
): Question[] {
  const { parent_id, post_id, url, post } = samples.columns;
  if (!parent_id || !idColumn) return [];
  return columns.flatMap((column) => {
    if (!samples.givesOtherParents(column, parent_id, idColumn)) return [];
    const mayBePage = !(post_id ?? url ?? post) && samples.isFilled(parent_id) && !samples.hasTopLevel(parent_id);
    if (!mayBePage && samples.shareFound(parent_id, idColumn) > 0) {
      warnings.add(`${quoted(column)} names other parents than ${quoted(parent_id)}, and only the latter was read`);
      return [];
    }
    const readings: Reading[] = [
      mayBePage
        ? [`parent_id=${column},post_id=${parent_id}`, `${quoted(parent_id)} names the page`]
        : [`parent_id=${column}`, `${quoted(column)} names the comment that the row answers`],
    ];
    return [{ finding: looksLike([column], 'a parent'), readings, columns: [column] }];
  });
}

export function askAboutPageType(column: string): Question {
  const readings: Reading[] = [[`post_type=${column}`, 'pages of different types can have the same id']];
  return { finding: looksLike([column], 'the type of a page'), readings, columns: [column] };
}

export function askAboutPage(columns: string[], hasId: boolean, samples: Samples): Question {
  const isTitle = (column: string): boolean => plainName(column).endsWith('title');
  const [title] = columns.filter(isTitle);
  const names = columns.every(isTitle) ? columns : columns.filter((column) => !isTitle(column));
  const readings = names.flatMap((column): Reading[] => {
    const field = isTitle(column) ? 'post' : plainName(column).endsWith('id') ? 'post_id' : 'url';
    const pairs = `${field}=${column}${title && field !== 'post' ? `,post=${title}` : ''}`;
    if (samples.size > 1 && samples.isUnique(column)) {
      const asId: Reading[] =
        hasId || isTitle(column) ? [] : [[`id=${column}`, `${quoted(column)} is the row’s own id`]];
      return [...asId, [pairs, 'each row is on a page of its own']];
    }
    const sites = new Set(samples.valuesOf(column).map((value) => siteKey(pageIn(value))));
    // A column named just "url" is asked about only after its values have left it unclear.
    const isSure = names.length === 1 && samples.isFilled(column) && sites.size === 1 && plainName(column) !== 'url';
    return [isSure ? [pairs] : [pairs, `${quoted(column)} names the page that the comment is on`]];
  });
  return { finding: looksLike(columns, 'a page'), readings, columns };
}

/** Asks what a flag means, unless its name is clearly that of a hidden state. */
export function askAboutState(column: string, samples: Samples, map: ColumnMap): Question {
  const [name, values] = [plainName(column), samples.valuesOf(column)];
  const question = { finding: looksLike([column], 'a hidden state'), columns: [column] };
  // The advice repeats the detected status column, which a mapped one would otherwise replace.
  const asStatus = `${samples.columns.status && !map.status ? `status=${samples.columns.status},` : ''}status=${column}`;
  if (!values.every(isFlag)) return { ...question, readings: [[asStatus, 'it holds words such as approved or spam']] };
  if (HIDES.test(name) && !NEGATED.test(name)) {
    const field = /spam/.test(name) ? 'spam' : /delet|^(is)?del|remov|discard|trash/.test(name) ? 'deleted' : 'pending';
    return { ...question, readings: [[`${field}=${column}`]] };
  }
  // `status=` reads an empty cell as visible and a time as unknown, so such columns need `shown=`.
  const isStatus = values.every(isYesOrNo) && samples.isFilled(column);
  const readings: Reading[] = [
    [`deleted=${column}`, 'yes means removed'],
    [`pending=${column}`, 'yes means waiting'],
    [isStatus ? asStatus : `shown=${column}`, 'yes means shown'],
  ];
  return { ...question, readings };
}

export function askAboutRemoval(column: string): Question {
  const readings: Reading[] = [[`deleted=${column}`, `${quoted(column)} is set only where the comment was removed`]];
  return { finding: looksLike([column], 'a hidden state'), readings, columns: [column] };
}

export function ask(all: Question[], hasMap: boolean): never {
  const questions = all.slice(0, MAX_QUESTIONS);
  const isSure = ({ readings }: Question): boolean => readings.length === 1 && !readings[0]?.[1];
  const sure = questions.filter(isSure).flatMap(({ readings }) => readings.map(([pairs]) => pairs));
  const choices = questions.filter((question) => !isSure(question));
  const skips = questions.flatMap(({ columns }) => columns.map((column) => `skip=${column}`));
  const sentences = [
    `Nothing was imported, because ${questions.map(({ finding }) => finding).join(', ')}.`,
    sure.length > 0 && `If so, give --map the value ${mapValue(...sure)}, or name other fields.`,
    ...choices.map(({ readings }, index) => {
      const cases = readings.map(([pairs, when]) => mapValue(pairs) + (when ? ` if ${when}` : ''));
      return `${sure.length + index > 0 ? 'Also give' : 'Give'} --map the value ${cases.join(', or ')}.`;
    }),
    skips.length > 0 && `To leave columns out, give it ${mapValue(...skips)}.`,
    hasMap && 'Keep what --map says already, and add this after it.',
  ];
  refuse('invalid', sentences.filter(Boolean).join(' '), 'map');
}
