import { join } from 'node:path';
import { PAGE_COMMENTS } from '@/lib/limits';
import { alternate, timed } from '../statistics';
import { measureInBrowser } from './browser';
import { commentIdsIn, fetchPage, timeOf } from './fetch-page';
import { writeThreads } from './generate';
import { memoryAfterBrowsing, STREAMS } from './memory';
import { ownScriptBytes } from './own-scripts';
import { kB, ms, row } from './report';
import { importOnce, type Place, type Site } from './site';
import { compareThroughput } from './throughput';

/** A running site that holds the big thread. */
export interface Subject {
  site: Site;
  path: string;
  /** How many comments the whole thread shows. */
  comments: number;
}

export interface Bench {
  main: Subject;
  /** The peer's time for the whole thread. */
  peer?: { url: string; time: () => Promise<number> };
  /** Folders for sites: one that goes with the run, and one for the large generated sites, which may stay. */
  scratch: string;
  kept: string;
  /** Imports the big thread there, and starts a server that is stopped when the part ends. */
  withBigThread: (place: Place) => Promise<Subject>;
  startPostgres: () => Promise<string>;
}

const FASTER = '× faster';
const OTHER_THREADS = 5_000;
const COMMENTS_EACH = 200;

const wholeUrl = ({ site, path }: Subject): string => `${site.server.url}${path}?show=all`;

function whole(subject: Subject, words?: string): Promise<number> {
  return timeOf(wholeUrl(subject), { comments: subject.comments, cookie: subject.site.cookie, words });
}

/** Replies to the first comment on the page that takes replies and has none, so that the page shows the reply. */
async function replierOn(site: Site, url: string): Promise<() => Promise<string>> {
  const { html } = await fetchPage(url, site.cookie);
  const leaf = /<article id="c(\d+)" class="c">(?:(?!<article|data-more)[^])*?<\/article>/.exec(html)?.[1];
  return site.replier(Number(leaf ?? commentIdsIn(html)[0]));
}

export const CASES = {
  async out({ main, peer }: Bench): Promise<void> {
    await timeOf(wholeUrl(main), main);
    const page = await fetchPage(wholeUrl(main));
    const { ours, bare } = await compareThroughput(wholeUrl(main), page);
    const rate = (value: number): string => `${Math.round(value).toLocaleString('en')} a second`;
    row('Signed out, requests, against bare `node:http`', rate(ours), rate(bare), (100 * ours) / bare, {
      atLeast: 50,
      unit: '%',
    });
    const [bytes, peers] = [
      (await fetchPage(wholeUrl(main))).wire.length,
      peer ? (await fetchPage(peer.url)).wire.length : NaN,
    ];
    row('Signed out, bytes on the wire, against the peer', kB(bytes), kB(peers), (100 * bytes) / peers, {
      atMost: 100,
      unit: '%',
    });
    const scripts = ownScriptBytes((await fetchPage(wholeUrl(main), main.site.cookie)).html);
    row('Our own JavaScript, gzipped', kB(scripts), '', scripts / 1000, { atMost: 15, unit: ' kB' });
  },

  async in({ main, peer }: Bench): Promise<void> {
    const reply = await replierOn(main.site, wholeUrl(main));
    const times = await alternate({
      peer: peer?.time,
      warm: () => whole(main),
      fresh: async () => whole(main, await reply()),
    });
    row('Signed in, against the peer', ms(times.warm), ms(times.peer), times.peer / times.warm, {
      atLeast: 5,
      unit: FASTER,
    });
    row('The first view after a reply, against the peer', ms(times.fresh), ms(times.peer), times.peer / times.fresh, {
      atLeast: 4,
      unit: FASTER,
    });
  },

  async huge({ peer, kept, withBigThread }: Bench): Promise<void> {
    const place = { THICKET_DATA_DIR: join(kept, 'huge') };
    const { posts } = await importOnce(place, (file) => writeThreads(file, [100_000], 2));
    const { site, path } = await withBigThread(place);
    const hugeUrl = site.server.url + posts[0]?.path;
    const firstPage = (url: string, words?: string): Promise<number> =>
      timeOf(url, { comments: PAGE_COMMENTS, cookie: site.cookie, words });
    const warm = await alternate({ huge: () => firstPage(hugeUrl), big: () => firstPage(site.server.url + path) });
    row('First page of 100,000, against the big thread’s', ms(warm.huge), ms(warm.big), warm.huge / warm.big, {
      atMost: 2,
      unit: '×',
    });

    // The page may have no room for the reply itself, so its count shows that it is fresh.
    const afterReply = async (): Promise<number> => {
      const { html } = await fetchPage(hugeUrl, site.cookie);
      const heading = /id="count">([\d,]+)/.exec(html)?.[1] ?? '';
      await (
        await site.replier(commentIdsIn(html.replace(/ id="c\d+" class="c gone/g, ''))[0] ?? 0)
      )();
      return firstPage(hugeUrl, `id="count">${(Number(heading.replaceAll(',', '')) + 1).toLocaleString('en')} `);
    };
    const times = await alternate({ peer: peer?.time, fresh: afterReply }, { rounds: 15, warmUp: 2 });
    row('The same after a reply, against the peer', ms(times.fresh), ms(times.peer), times.peer / times.fresh, {
      atLeast: 1,
      unit: FASTER,
    });
  },

  async million({ scratch, kept, withBigThread }: Bench): Promise<void> {
    const place = { THICKET_DATA_DIR: join(kept, 'million') };
    const { posts } = await importOnce(place, (file) =>
      writeThreads(file, Array<number>(OTHER_THREADS).fill(COMMENTS_EACH), 3),
    );
    const [large, small] = [
      await withBigThread(place),
      await withBigThread({ THICKET_DATA_DIR: join(scratch, 'alone') }),
    ];
    const compare = async (
      name: string,
      sampler: (subject: Subject) => Promise<() => Promise<number>>,
    ): Promise<void> => {
      const times = await alternate(
        { large: await sampler(large), small: await sampler(small) },
        { rounds: 40, warmUp: 20 },
      );
      row(
        `${name}: site of 1,000,000, against the thread alone`,
        ms(times.large),
        ms(times.small),
        times.large / times.small,
        { atMost: 1.3, unit: '×' },
      );
    };
    await compare('The big thread', async (subject) => () => whole(subject));
    await compare(
      'The front page',
      async ({ site }) =>
        () =>
          timeOf(site.server.url, { comments: 0, cookie: site.cookie, words: '/posts/' }),
    );
    await compare('Posting a reply', async (subject) => {
      const reply = await replierOn(subject.site, wholeUrl(subject));
      return () => timed(reply);
    });

    const megabytes = await memoryAfterBrowsing(
      large.site,
      posts.flatMap(({ path }) => path ?? []),
      COMMENTS_EACH * 0.8,
    );
    const name = `Memory after ${posts.length.toLocaleString('en')} threads, with ${STREAMS.toLocaleString('en')} streams`;
    row(name, `${megabytes.toFixed(0)} MB`, '', megabytes, { atMost: 600, unit: ' MB' });
  },

  async postgres({ scratch, withBigThread, startPostgres }: Bench): Promise<void> {
    const THICKET_DATA_DIR = join(scratch, 'engines');
    const [sqlite, postgres] = [
      await withBigThread({ THICKET_DATA_DIR }),
      await withBigThread({ THICKET_DATA_DIR, DATABASE_URL: await startPostgres() }),
    ];
    const times = await alternate(
      { postgres: () => whole(postgres), sqlite: () => whole(sqlite) },
      { rounds: 40, warmUp: 20 },
    );
    row(
      'Signed in on PostgreSQL, against SQLite',
      ms(times.postgres),
      ms(times.sqlite),
      times.postgres / times.sqlite,
      { atMost: 1.5, unit: '×' },
    );
    const firstPage = { comments: Math.min(PAGE_COMMENTS, postgres.comments), cookie: postgres.site.cookie };
    const first = await alternate({ page: () => timeOf(postgres.site.server.url + postgres.path, firstPage) });
    row('PostgreSQL: the first page, signed in', ms(first.page));
    const reply = await replierOn(postgres.site, wholeUrl(postgres));
    const { ours } = await compareThroughput(wholeUrl(postgres), await fetchPage(wholeUrl(postgres)));
    row('PostgreSQL: signed out, requests', `${Math.round(ours).toLocaleString('en')} a second`);
    row('PostgreSQL: posting a reply', ms((await alternate({ reply: () => timed(reply) })).reply));
  },

  async browser({ main }: Bench): Promise<void> {
    const figures = await measureInBrowser(main.site, `${main.path}?show=all`);
    row(`Chromium ${parseInt(figures.version)}, slowed 4×: largest contentful paint`, ms(figures.paint));
    row('Layout shift', figures.shift.toFixed(3), '', figures.shift, { atMost: 0.05, unit: '' });
    const delays = { Collapse: figures.collapse, Vote: figures.vote, 'Reply, until the editor shows': figures.reply };
    for (const [name, delay] of Object.entries(delays)) row(name, ms(delay), '', delay, { atMost: 200, unit: ' ms' });
    row('Sending the reply, until it is in the thread', ms(figures.send));
  },
};
