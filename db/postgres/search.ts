// An inverted index of the folded words finds candidates, and the stored text confirms phrases. A tsvector would lose
// the positions of words past the 16,383rd, and with them every Japanese or Chinese word late in a long post.
import { sql, type SQL } from 'drizzle-orm';
import {
  MIN_PREFIX_LENGTH,
  patternsOf,
  type Pattern,
  type SearchEngine,
  type SearchIndex,
  type Term,
} from '../engine/engine';

/** BM25's usual constants, and the length of a typical comment in characters. */
const [K1, B, TYPICAL_LENGTH] = [1.2, 0.75, 300];
/** Ranking counts occurrences in this many characters, so that a very long text costs no more than a long one. */
const RANKED_LENGTH = 20_000;

const tableOf = (index: SearchIndex): SQL => sql.raw(`${index}_search`);

/** Each word has a space of its own on both sides, so that neighbouring occurrences can be counted. */
const spaced = (words: string): string => ` ${words.replaceAll(' ', '  ')} `;

const HEAD = new RegExp(`(?<![^ ])[\\p{L}\\p{N}\\p{M}]{${MIN_PREFIX_LENGTH}}(?=[^ ])`, 'gu');
const headKey = (head: string): string => `^${head}`;

/** The inverted index finds only whole keys. For prefixes, the head (first letters) of each word is a key too. */
function withHeads(words: string): string {
  return [words, ...Array.from(new Set(words.match(HEAD)), headKey)].join(' ');
}

function needleOf({ words, isPrefix }: Pattern): SQL {
  return sql`cast(${spaced(words.join(' ')).slice(0, isPrefix ? -1 : undefined)} as text)`;
}

const isOneWord = ({ words, isPrefix }: Pattern): boolean => words.length === 1 && !isPrefix;

/** An index key that every matching text has. A word no longer than a head has no head key, but `exact` finds it. */
function keyOf({ words, isPrefix }: Pattern): string {
  if (isPrefix) return headKey([...(words.at(-1) ?? '')].slice(0, MIN_PREFIX_LENGTH).join(''));
  return words.reduce((longest, word) => (word.length > longest.length ? word : longest));
}

/** A condition that can use the inverted index. `isInText` confirms its candidates. */
function isCandidate(term: Term): SQL {
  const [operator, keys] = term.others.length === 0 ? ['@>', term.exact] : ['&&', patternsOf(term).map(keyOf)];
  return sql`string_to_array(words, ' ') ${sql.raw(operator)} cast(${sql.param(keys)} as text[])`;
}

function isInText(term: Term): SQL {
  const found = patternsOf(term).map((pattern) => sql`strpos(words, ${needleOf(pattern)}) > 0`);
  return sql`(${sql.join(found, sql` or `)})`;
}

export const postgresSearch: SearchEngine = {
  async add(tx, index, rows) {
    const [ids, texts] = [rows.map(({ id }) => id), rows.map(({ words }) => spaced(withHeads(words)))];
    await tx.run(sql`
      insert into ${tableOf(index)} (id, words)
      select * from unnest(cast(${sql.param(ids)} as integer[]), cast(${sql.param(texts)} as text[]))`);
  },

  async remove(tx, index, ids) {
    await tx.run(sql`delete from ${tableOf(index)} where id in (${ids})`);
  },

  matches(index, terms, except) {
    const start = sql.raw(`substr(words, 1, ${RANKED_LENGTH})`);
    // The size in bytes is known without decompressing the text.
    const length = `case when octet_length(words) > ${RANKED_LENGTH} then octet_length(words) else length(words) end`;
    const damping = sql.raw(`${K1} * (${1 - B} + ${B} * ${length} / ${TYPICAL_LENGTH})`);
    const weights = terms
      .flatMap(patternsOf)
      .map(needleOf)
      .map((needle) => {
        const times = sql`((octet_length(${start}) - octet_length(replace(${start}, ${needle}, ''))) / octet_length(${needle}))`;
        return sql`1 - ${damping} / (${times} + ${damping})`;
      });
    const conditions = [
      ...terms.map(isCandidate),
      ...terms.filter((term) => !patternsOf(term).every(isOneWord)).map(isInText),
      ...(except ? [sql`not (${sql.join(except.map(isInText), sql` and `)})`] : []),
    ];
    // Adding 0 stops the planner from scanning the posts by id and splitting each into words again.
    const id = sql.raw(index === 'posts' ? 'id + 0' : 'id');
    return sql`
      select ${id} as id, -(${sql.join(weights, sql` + `)}) as rank from ${tableOf(index)}
      where ${sql.join(conditions, sql` and `)}`;
  },
};
