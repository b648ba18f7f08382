// An inverted index of the folded words finds candidates, and the stored text confirms phrases. A tsvector would lose
// the positions of words past the 16,383rd, and with them every Japanese or Chinese word late in a long post.
import { sql, type SQL } from 'drizzle-orm';
import type { SearchEngine, SearchIndex } from '../engine';

/** BM25's usual constants, and the length of a typical comment in characters. */
const [K1, B, TYPICAL_LENGTH] = [1.2, 0.75, 300];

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
    const needles = phrases.map((words) => sql`cast(${spaced(words.join(' '))} as text)`);
    const damping = sql.raw(`${K1} * (${1 - B} + ${B} * length(words) / ${TYPICAL_LENGTH})`);
    const weights = needles.map((needle) => {
      const times = sql`((length(words) - length(replace(words, ${needle}, ''))) / length(${needle}))`;
      return sql`${times} / (${times} + ${damping})`;
    });
    const occurs = needles.map((needle) => sql`strpos(words, ${needle}) > 0`);
    return sql`
      select id, -(${sql.join(weights, sql` + `)}) as rank from ${tableOf(index)}
      where string_to_array(words, ' ') @> cast(${sql.param(phrases.flat())} as text[]) and ${sql.join(occurs, sql` and `)}`;
  },
};
