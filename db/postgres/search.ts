// An inverted index of the folded words finds candidates, and the stored text confirms phrases. A tsvector would lose
// the positions of words past the 16,383rd, and with them every Japanese or Chinese word late in a long post.
import { sql, type SQL } from 'drizzle-orm';
import type { SearchEngine, SearchIndex } from '../engine';

/** BM25's usual constants, and the length of a typical comment in characters. */
const [K1, B, TYPICAL_LENGTH] = [1.2, 0.75, 300];
/** Ranking counts occurrences in this many characters, so that a very long text costs no more than a long one. */
const RANKED_LENGTH = 20_000;

const tableOf = (index: SearchIndex): SQL => sql.raw(`${index}_search`);

/** Each word has a space of its own on both sides, so that neighbouring occurrences can be counted. */
const spaced = (words: string): string => ` ${words.replaceAll(' ', '  ')} `;

export const postgresSearch: SearchEngine = {
  async add(tx, index, rows) {
    const [ids, texts] = [rows.map(({ id }) => id), rows.map(({ words }) => spaced(words))];
    await tx.run(sql`
      insert into ${tableOf(index)} (id, words)
      select * from unnest(cast(${sql.param(ids)} as integer[]), cast(${sql.param(texts)} as text[]))`);
  },

  async remove(tx, index, ids) {
    await tx.run(sql`delete from ${tableOf(index)} where id in (${ids})`);
  },

  matches(index, phrases) {
    const needleOf = (words: string[]): SQL => sql`cast(${spaced(words.join(' '))} as text)`;
    const start = sql.raw(`substr(words, 1, ${RANKED_LENGTH})`);
    // The size in bytes is known without decompressing the text.
    const length = `case when octet_length(words) > ${RANKED_LENGTH} then octet_length(words) else length(words) end`;
    const damping = sql.raw(`${K1} * (${1 - B} + ${B} * ${length} / ${TYPICAL_LENGTH})`);
    const weights = phrases.map(needleOf).map((needle) => {
      const times = sql`((octet_length(${start}) - octet_length(replace(${start}, ${needle}, ''))) / octet_length(${needle}))`;
      return sql`1 - ${damping} / (${times} + ${damping})`;
    });
    const conditions = [
      sql`string_to_array(words, ' ') @> cast(${sql.param(phrases.flat())} as text[])`,
      ...phrases.filter((words) => words.length > 1).map((words) => sql`strpos(words, ${needleOf(words)}) > 0`),
    ];
    // Adding 0 stops the planner from scanning the posts by id and splitting each into words again.
    const id = sql.raw(index === 'posts' ? 'id + 0' : 'id');
    return sql`
      select ${id} as id, -(${sql.join(weights, sql` + `)}) as rank from ${tableOf(index)}
      where ${sql.join(conditions, sql` and `)}`;
  },
};
