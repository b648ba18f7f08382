// Pairs the comments of a file with stored ones that are the same comments under other import keys.
import { openTemporary } from './scratch';

/** What a comment can be recognised by. `text` is a digest, and empty for a comment without a text. */
export interface Marks {
  id: string;
  time: number | null;
  text: string;
}

/** The marks that must agree, the surest first. The last two are weak: they count only among many other pairs. */
const PASSES: [marks: string, condition: string, isSure: boolean][] = [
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
    create table pairs (staged integer primary key, stored integer unique, origin text, sure integer)`);
  private readonly intoStaged = this.client.prepare('insert into staged values (?, :id, :time, :text)');
  private readonly intoStored = this.client.prepare('insert into stored values (?, :id, :time, :text, ?)');

  addStaged(number: number, marks: Marks): void {
    this.intoStaged.run(number, marks);
  }

  addStored(siteId: number, origin: string, marks: Marks): void {
    this.intoStored.run(siteId, origin, marks);
  }

  /**
   * Each comment is in at most one pair. The pairs with an origin count only if they are most of that origin, or surely
   * most of the file, so that a "Thanks" here and there pairs nothing.
   */
  pairs(): Iterable<[number: number, siteId: number]> {
    for (const [marks, condition, isSure] of PASSES) {
      const unpaired = (table: string): string => `(
        select *, row_number() over (partition by ${marks} order by number) as place from ${table}
        where number not in (select ${table} from pairs) and ${table === 'stored' ? condition : 'true'}) ${table}`;
      this.client.exec(`
        insert into pairs select staged.number, stored.number, origin, ${Number(isSure)}
        from ${unpaired('staged')} join ${unpaired('stored')} using (${marks}, place)`);
    }
    const query = `
      select staged, stored from pairs where origin in (
        select origin from pairs group by origin
        having 2 * count(*) > (select count(*) from stored where origin = pairs.origin)
          or 2 * sum(sure) > (select count(*) from staged))`;
    return this.client.prepare(query).raw().iterate() as Iterable<[number, number]>;
  }

  close(): void {
    this.client.close();
  }
}
