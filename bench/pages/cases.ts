// The parts of `npm run bench`, with their targets.
import { join } from 'node:path';
import { MAX_PAGE_COMMENTS } from '@/lib/core/limits';
import { alternate, timed } from '../statistics';
import { SMALL_ROWS, type Articles } from './articles';
import { measureInBrowser } from './browser';
import { withChromium } from './chromium';
import { importSubtree, SUBTREE, whileDeleting } from './during-delete';
import { commentIdsIn, fetchPage, timeOf } from './fetch-page';
import { THICKET, timeToFirstComment, WALINE } from './first-comment';
import { writeThreads } from './generate';
import { memoryAfterBrowsing, STREAMS } from './memory';
import { weighEmbed, weighOwnPage, weighWriting } from './page-weight';
import { kB, ms, perSecond, row } from './report';
import { importOnce, type SiteOptions, type SiteStorage, type Site } from './site';
import { compareEmbedThroughput, compareSignedInThroughput, compareThroughput } from './throughput';

/** A running site that holds the big thread. */
export interface Subject {
  site: Site;
  path: string;
  /** How many comments the whole thread shows. */
  comments: number;
}

export interface Bench {
  main: Subject;
  /** WordPress with the same thread. `time` loads its page. */
  peer?: { url: string; time: () => Promise<number> };
  /** The URLs of articles that have the same threads in Waline. */
  embedPeers: { small?: string; big?: string };
  /** A folder for sites, which is deleted after the run. */
  scratch: string;
  /** The folder for the large generated sites, which `--keep` preserves. */
  largeSites: string;
  /** Imports the big thread into `storage`, and starts a server that is stopped when the part ends. */
  withBigThread: (storage: SiteStorage, options?: SiteOptions) => Promise<Subject>;
  startArticles: () => Promise<Articles>;
  startPostgres: () => Promise<string>;
}

/** Prepares a case on one site, and returns the function that times it. */
type Sampler = (subject: Subject) => Promise<() => Promise<number>>;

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
  const leaf = /<article id="c(\d+)" class="c"[^>]*>(?:(?!<article|data-more)[^])*?<\/article>/.exec(html)?.[1];
  return site.replier(Number(leaf ?? commentIdsIn(html)[0]));
}

export const CASES = {
  async out({ main, peer }: Bench): Promise<void> {
    await timeOf(wholeUrl(main), main);
    const page = await fetchPage(wholeUrl(main));
    const { ours, bare } = await compareThroughput(wholeUrl(main), page);
    row('Signed out, requests, against bare `node:http`', perSecond(ours), perSecond(bare), (100 * ours) / bare, {
      atLeast: 50,
      unit: '%',
    });
    const [bytes, peers] = [
      (await fetchPage(wholeUrl(main))).wire.length,
      peer ? (await fetchPage(peer.url)).wire.length : NaN,
    ];
    row('Signed out, bytes on the wire, against WordPress', kB(bytes), kB(peers), (100 * bytes) / peers, {
      atMost: 75,
      unit: '%',
    });
  },

  async weight({ startArticles }: Bench): Promise<void> {
    const { small, site } = await startArticles();
    const { writing, ...signedOut } = await withChromium(async (browser) => ({
      'a thread page': await weighOwnPage(browser, small),
      'an embed': await weighEmbed(browser, small),
      writing: await weighWriting(browser, small, site),
    }));
    // The targets are for the real thread in English. The generated thread's rows are about 2 kB heavier, and another
    // language adds up to 1 kB. Either can take a page over its total.
    const weights = Object.entries(signedOut);
    for (const [name, { script }] of weights)
      row(`Signed out, all script on ${name}`, kB(script), '', script / 1000, { atMost: 12, unit: ' kB' });
    for (const [name, { total }] of weights)
      row(`Signed out, every byte of ${name} with ${SMALL_ROWS} rows`, kB(total), '', total / 1000, {
        atMost: 25,
        unit: ' kB',
      });
    row('Signed in, all script, with the editor', kB(writing.script), '', writing.script / 1000, {
      atMost: 15,
      unit: ' kB',
    });
  },

  async phone({ embedPeers, startArticles }: Bench): Promise<void> {
    const { small, big } = await startArticles();
    const threads = [
      { name: `${SMALL_ROWS} rows`, article: small, url: embedPeers.small, atLeast: 1.5 },
      { name: 'the big thread', article: big, url: embedPeers.big, atLeast: 1 },
    ];
    await withChromium(async (browser) => {
      for (const { name, article, url, atLeast } of threads) {
        const { ours, waline } = await alternate(
          {
            ours: () => timeToFirstComment(browser, THICKET, article),
            waline: url ? () => timeToFirstComment(browser, WALINE, { url, comments: article.comments }) : undefined,
          },
          { rounds: 7, warmUp: 1 },
        );
        row(
          `Slowed phone, an embed of ${name}: the first comment, against Waline`,
          ms(ours),
          ms(waline),
          waline / ours,
          { atLeast, unit: FASTER },
        );
      }
    });
  },

  async embed({ startArticles }: Bench): Promise<void> {
    const { big } = await startArticles();
    const { embed, post } = await compareEmbedThroughput(big.embedUrl, big.postUrl);
    row('Embed requests, against the post’s own page', perSecond(embed), perSecond(post), (100 * embed) / post, {
      atLeast: 60,
      unit: '%',
    });
  },

  async in({ main, peer }: Bench): Promise<void> {
    const reply = await replierOn(main.site, wholeUrl(main));
    const times = await alternate(
      {
        peer: peer?.time,
        warm: () => whole(main),
        fresh: async () => whole(main, await reply()),
      },
      { rounds: 40, warmUp: 20 },
    );
    row('The whole big thread, signed in, against WordPress', ms(times.warm), ms(times.peer), times.peer / times.warm, {
      atLeast: 10,
      unit: FASTER,
    });
    row('The first view after a reply, against WordPress', ms(times.fresh), ms(times.peer), times.peer / times.fresh, {
      atLeast: 10,
      unit: FASTER,
    });
  },

  async huge({ peer, largeSites, withBigThread }: Bench): Promise<void> {
    const storage = { THICKET_DATA_DIR: join(largeSites, 'huge') };
    const { posts } = await importOnce(storage, (file) => writeThreads(file, [100_000], 2));
    const { site, path } = await withBigThread(storage);
    const hugeUrl = site.server.url + posts[0]?.path;
    const firstPage = (url: string, words?: string): Promise<number> =>
      timeOf(url, { comments: MAX_PAGE_COMMENTS, cookie: site.cookie, words });
    const warm = await alternate({ huge: () => firstPage(hugeUrl), big: () => firstPage(site.server.url + path) });
    row('First page of 100,000, against the big thread’s', ms(warm.huge), ms(warm.big), warm.huge / warm.big, {
      atMost: 2,
      unit: '×',
    });

    // The page may have no room for the reply itself, so the comment count proves that the page is fresh.
    const afterReply = async (): Promise<number> => {
      const { html } = await fetchPage(hugeUrl, site.cookie);
      const heading = /id="count">([\d,]+)/.exec(html)?.[1] ?? '';
      await (
        await site.replier(commentIdsIn(html.replace(/ id="c\d+" class="c gone/g, ''))[0] ?? 0)
      )();
      return firstPage(hugeUrl, `id="count">${(Number(heading.replaceAll(',', '')) + 1).toLocaleString('en')} `);
    };
    const times = await alternate({ peer: peer?.time, fresh: afterReply }, { rounds: 15, warmUp: 2 });
    row('The same after a reply, against WordPress', ms(times.fresh), ms(times.peer), times.peer / times.fresh, {
      atLeast: 1,
      unit: FASTER,
    });
  },

  async million({ scratch, largeSites, withBigThread }: Bench): Promise<void> {
    const storage = { THICKET_DATA_DIR: join(largeSites, 'million') };
    const { posts } = await importOnce(storage, (file) =>
      writeThreads(file, Array<number>(OTHER_THREADS).fill(COMMENTS_EACH), 3),
    );
    const [large, small] = [
      await withBigThread(storage),
      await withBigThread({ THICKET_DATA_DIR: join(scratch, 'alone') }),
    ];
    const compare = async (name: string, sampler: Sampler): Promise<void> => {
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
    const firstPage = { comments: Math.min(MAX_PAGE_COMMENTS, postgres.comments), cookie: postgres.site.cookie };
    const first = await alternate({ page: () => timeOf(postgres.site.server.url + postgres.path, firstPage) });
    row('PostgreSQL: the first page, signed in', ms(first.page));
    const reply = await replierOn(postgres.site, wholeUrl(postgres));
    const { ours } = await compareThroughput(wholeUrl(postgres), await fetchPage(wholeUrl(postgres)));
    row('PostgreSQL: signed out, requests', perSecond(ours));
    row('PostgreSQL: posting a reply', ms((await alternate({ reply: () => timed(reply) })).reply));
  },

  /** On two cores a second worker gains little: V8's background threads and compression already use most of the other core. */
  async workers({ scratch, withBigThread }: Bench): Promise<void> {
    const start = (workers: number): Promise<Subject> =>
      withBigThread({ THICKET_DATA_DIR: join(scratch, `workers-${workers}`) }, { workers });
    const { one, two } = await compareSignedInThroughput({ one: await start(1), two: await start(2) });
    row('Signed in, requests: two workers, against one', perSecond(two), perSecond(one), two / one, {
      atLeast: 1,
      unit: '×',
    });
  },

  /** SQLite has one writer, so the reply waits for the delete. On PostgreSQL only writes to the same post wait. */
  async deleting({ scratch, withBigThread, startPostgres }: Bench): Promise<void> {
    const setups = [
      { name: 'SQLite, one worker', workers: 1 },
      { name: 'SQLite, two workers', workers: 2 },
      { name: 'PostgreSQL, one worker', workers: 1, DATABASE_URL: await startPostgres() },
    ];
    for (const [index, { name, workers, DATABASE_URL }] of setups.entries()) {
      const storage = { THICKET_DATA_DIR: join(scratch, `deleting-${index}`), DATABASE_URL };
      const subtreePath = await importSubtree(storage, scratch);
      const subject = await withBigThread(storage, { workers });
      const reply = await replierOn(subject.site, wholeUrl(subject));
      const { total, served, longestWait, replyTime } = await whileDeleting(subject, subtreePath, reply);
      row(`${name}: deleting ${SUBTREE.toLocaleString('en')} comments`, ms(total));
      row('Pages served meanwhile', served.toLocaleString('en'));
      row('The longest wait for one', ms(longestWait));
      row('A reply to another post', ms(replyTime));
    }
  },

  async browser({ main }: Bench): Promise<void> {
    const figures = await measureInBrowser(main.site, `${main.path}?show=all`);
    row(`Chromium ${parseInt(figures.version)}, slowed 4×: largest contentful paint`, ms(figures.paint));
    row('Layout shift', figures.shift.toFixed(3), '', figures.shift, { atMost: 0.05, unit: '' });
    const delays = {
      Collapse: figures.collapse,
      Vote: figures.vote,
      'Reply, until the editor shows': figures.reply,
    };
    for (const [name, delay] of Object.entries(delays)) row(name, ms(delay), '', delay, { atMost: 200, unit: ' ms' });
    row('Sending the reply, until it is on the screen', ms(figures.send), '', figures.send, {
      atMost: 200,
      unit: ' ms',
    });
  },
};
