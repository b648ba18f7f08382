import { sql, type SQL } from 'drizzle-orm';
import { patternsOf, type Pattern, type SearchEngine, type SearchIndex, type Term } from '../engine/engine';

const tableOf = (index: SearchIndex): SQL => sql.raw(`${index}_search`);

/** Inside double quotes, FTS5 reads nothing as an operator. */
const quoted = ({ words, isPrefix }: Pattern): string =>
  `"${words.join(' ').replaceAll('"', '""')}"${isPrefix ? '*' : ''}`;

const allOf = (terms: Term[]): string =>
  terms.map((term) => `(${patternsOf(term).map(quoted).join(' OR ')})`).join(' AND ');

export const sqliteSearch: SearchEngine = {
  async add(tx, index, rows) {
    for (const { id, words } of rows) {
      await tx.run(sql`insert into ${tableOf(index)} (rowid, words) values (cast(${id} as integer), ${words})`);
    }
  },

  async remove(tx, index, ids) {
    await tx.run(sql`delete from ${tableOf(index)} where rowid in (${ids})`);
  },

  matches(index, terms, except) {
    const query = except ? `(${allOf(terms)}) NOT (${allOf(except)})` : allOf(terms);
    return sql`select rowid as id, rank from ${tableOf(index)} where ${tableOf(index)} match ${query}`;
  },
};
