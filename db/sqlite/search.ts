import { sql, type SQL } from 'drizzle-orm';
import type { SearchEngine, SearchIndex } from '../engine';

const tableOf = (index: SearchIndex): SQL => sql.raw(`${index}_search`);

export const sqliteSearch: SearchEngine = {
  async add(tx, index, rows) {
    for (const { id, words } of rows) {
      await tx.run(sql`insert into ${tableOf(index)} (rowid, words) values (cast(${id} as integer), ${words})`);
    }
  },

  async remove(tx, index, ids) {
    await tx.run(sql`delete from ${tableOf(index)} where rowid in (${ids})`);
  },

  matches(index, phrases) {
    // Inside double quotes, FTS5 reads nothing as an operator.
    const query = phrases.map((words) => `"${words.join(' ').replaceAll('"', '""')}"`).join(' ');
    return sql`select rowid as id, rank from ${tableOf(index)} where ${tableOf(index)} match ${query}`;
  },
};
