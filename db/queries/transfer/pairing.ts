// Pairs the comments of a file with stored ones that are the same comments under other import keys.
import { openTemporary } from './scratch';

/** The fields by which comments are matched. `text` is a digest, and empty for a comment without a text. */
export interface MatchFields {
  id: string;
  time: number | null;
  text: string;
}

/** The fields that must be equal in each pass, most reliable first. The last two passes are weak evidence. */
const PASSES: [fields: string, condition: string, isStrong: boolean][] = [
  ['id, time, text', 'true', true],
  ['time, text', "text <> ''", true],
  ['id, text', "text <> ''", true],
  ['id, time', 'true', true],
  ['text', "text <> ''", false],
  ['time', "text = ''", false],
];

export class Pairing {
  private readonly client = openTemporary(16_000).exec(`
    create table staged (number integer primary key, id text, time integer, text text);
    create table stored (number integer primary key, id text, time integer, text text, origin text);
    create table pairs (staged integer primary key, stored integer unique, origin text, strong integer)`);
  private readonly intoStaged = this.client.prepare('insert into staged values (?, :id, :time, :text)');
  private readonly intoStored = this.client.prepare('insert into stored values (?, :id, :time, :text, ?)');

  addStaged(number: number, fields: MatchFields): void {
    this.intoStaged.run(number, fields);
  }

  addStored(siteId: number, origin: string, fields: MatchFields): void {
    this.intoStored.run(siteId, origin, fields);
  }

  /**
   * Each comment is in at most one pair. An origin's pairs count only if they cover over half of that origin, or if
   * its strong pairs cover over half of the file. So a few matching "Thanks" comments pair nothing.
   */
  pairs(): Iterable<[number: number, siteId: number]> {
    for (const [fields, condition, isStrong] of PASSES) {
      const unpaired = (table: string): string => `(
        select *, row_number() over (partition by ${fields} order by number) as place from ${table}
        where number not in (select ${table} from pairs) and ${table === 'stored' ? condition : 'true'}) ${table}`;
      this.client.exec(`
        insert into pairs select staged.number, stored.number, origin, ${Number(isStrong)}
        from ${unpaired('staged')} join ${unpaired('stored')} using (${fields}, place)`);
    }
    const query = `
      select staged, stored from pairs where origin in (
        select origin from pairs group by origin
        having 2 * count(*) > (select count(*) from stored where origin = pairs.origin)
          or 2 * sum(strong) > (select count(*) from staged))`;
    return this.client.prepare(query).raw().iterate() as Iterable<[number, number]>;
  }

  close(): void {
    this.client.close();
  }
}
