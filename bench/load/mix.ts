// `npm run bench -- mix`: a crawl, members, sign-ins and uploads at once, for minutes.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE } from '@/lib/core/runtime/time';
import { loadForm } from '@/test/forms';
import { seededRandom } from '@/test/random';
import { writeThreads } from '../pages/generate';
import { ms, row, startTable } from '../pages/report';
import { costliestPng, samplePhoto } from '../pages/sample-images';
import { importInto, PASSWORD, startSite, type SiteStorage } from '../pages/site';
import { bigThreadFile, onEngines, type EngineName } from '../setup';
import { median } from '../statistics';
import { loopbackIp, sendHead, statusOf } from './flood';
import { peakMemoryDuring } from './memory';
import { unfinishedUpload, upload } from './uploads';

const THREADS = 1_000;
const COMMENTS_EACH = 40;
const MEMBERS = 4;

/** One kind of visitor: how many there are, how long each pauses, and what it does. That resolves to a status. */
type Visitor = [count: number, pauseMs: number, visit: (index: number) => Promise<number>];

export function benchMix(options: { thread?: string; minutes: number; engine: EngineName }): Promise<void> {
  return onEngines(options.engine, (storage) => mix(storage, options.minutes, options.thread));
}

async function mix(storage: SiteStorage, minutes: number, thread?: string): Promise<void> {
  const generated = join(storage.THICKET_DATA_DIR, 'generated.jsonl');
  const bigPath = importInto(storage, await bigThreadFile(thread, storage.THICKET_DATA_DIR)).posts[0]?.path ?? '';
  await writeThreads(generated, Array<number>(THREADS).fill(COMMENTS_EACH), 4);
  const paths = importInto(storage, generated).posts.flatMap(({ path }) => path ?? []);
  const images = [...(await Promise.all([0, 1, 2].map(samplePhoto))), await costliestPng()];
  const settings = { imagesPerDay: '10000', heavyRequestsPerMinute: '1000000', newMemberImages: 'shown' };
  const site = await startSite(storage, { settings });
  const { url, pid } = site.server;
  try {
    const members: { email: string; cookie: string }[] = [];
    while (members.length < MEMBERS) members.push(await site.addMember());
    const memberAt = (index: number): (typeof members)[number] => members[index % MEMBERS] as (typeof members)[number];
    const random = seededRandom(1);
    const pick = <Item>(items: Item[]): Item => items[Math.floor(random() * items.length)] as Item;
    const upTo = (max: number): number => 1 + Math.floor(random() * max);
    const crawled = [
      () => pick(paths),
      () => `${pick(paths)}?sort=${pick(['top', 'newest', 'oldest'])}`,
      () => `/comments/${upTo(THREADS * COMMENTS_EACH)}`,
      () => `/comments/${upTo(THREADS * COMMENTS_EACH)}/reply`,
      () => `/api/v1${pick(paths)}/comments`,
      () => `${pick(paths)}${pick(['/feed', '/download?format=md', '/nothing'])}`,
      () => pick([`/?page=${upTo(60)}`, `${bigPath}?after=${upTo(1_000)}`, `/search?q=${upTo(1_000)}`, '/login']),
    ];
    const crawl = (): ReturnType<typeof sendHead> =>
      sendHead(url + pick(crawled)(), { localAddress: loopbackIp(upTo(5_000)) });
    const get = (path: string, cookie = ''): Promise<number> => statusOf(sendHead(url + path, { headers: { cookie } }));
    const repliers = await Promise.all(members.map(({ cookie }) => loadForm(`${url}${bigPath}/reply`, 'body', cookie)));
    const signIn = await loadForm(`${url}/login`, 'email');

    /** For each acknowledged write: where it is, what it must hold, and who can see it. */
    const written: { path: string; text: string; cookie: string }[] = [];
    const visitors: Record<string, Visitor> = {
      Crawling: [300, 1_000, () => statusOf(crawl())],
      'Crawling, and hanging up': [
        50,
        500,
        () => {
          const socket = crawl();
          return statusOf(socket.setTimeout(100, () => socket.destroy()));
        },
      ],
      'Readers of popular pages': [8, 100, () => get(pick(['/', ...paths.slice(0, 3), bigPath]))],
      'Members reading': [
        MEMBERS,
        500,
        (index) => get(pick(['/', '/inbox', bigPath, pick(paths)]), memberAt(index).cookie),
      ],
      'Members writing': [
        MEMBERS,
        1_000,
        async (index) => {
          const text = `Reply ${crypto.randomUUID()}`;
          const { status, headers, body } = await (repliers[index] as (typeof repliers)[number])({ body: text });
          await body?.cancel();
          const id = /#c(\d+)/.exec(headers.get('location') ?? '')?.[1];
          if (status < 400) written.push({ path: `/comments/${id}`, text, cookie: memberAt(index).cookie });
          return status;
        },
      ],
      'Signing in': [
        4,
        3_000,
        async (index) => {
          const { status, body } = await signIn({ email: memberAt(index).email, password: PASSWORD });
          return body?.cancel().then(() => status) ?? status;
        },
      ],
      Uploading: [
        MEMBERS,
        10_000,
        async (index) => {
          // Bytes after the end make it another file.
          const image = Buffer.concat([pick(images), Buffer.from(crypto.randomUUID())]);
          const { status, imagePath } = await upload(url, memberAt(index).cookie, image);
          if (imagePath) written.push({ path: imagePath, text: 'WEBP', cookie: memberAt(index).cookie });
          return status;
        },
      ],
      'Unfinished uploads': [5, 10_000, (index) => statusOf(unfinishedUpload(url, index, index ? '' : site.cookie))],
    };

    const end = Date.now() + minutes * MINUTE;
    const results = Object.entries(visitors).map(([name, visitor]) => ({
      ...{ name, visitor },
      statuses: new Map<number, number>(),
      times: [] as number[],
    }));
    async function keepVisiting(
      { visitor: [, pauseMs, visit], statuses, times }: (typeof results)[number],
      index: number,
    ): Promise<void> {
      while (Date.now() < end) {
        const started = performance.now();
        const status = await visit(index);
        statuses.set(status, (statuses.get(status) ?? 0) + 1);
        times.push(performance.now() - started);
        await sleep(2 * pauseMs * random());
      }
    }
    const peak = await peakMemoryDuring(pid, () =>
      Promise.all(
        results.flatMap((one) => Array.from({ length: one.visitor[0] }, (_, index) => keepVisiting(one, index))),
      ),
    );

    let lost = 0;
    for (const { path, text, cookie } of written)
      if (!(await (await fetch(url + path, { headers: { cookie } })).text()).includes(text)) lost++;
    startTable();
    for (const { name, statuses, times } of results) {
      const counts = [...statuses].sort().map(([status, count]) => `${count} × ${status || 'no answer'}`);
      row(`${name}: ${counts.join(', ')}; the median wait`, ms(median(times)));
    }
    const failed = results.reduce((sum, { statuses }) => sum + (statuses.get(500) ?? 0), 0);
    row('Acknowledged writes', String(written.length), '', written.length, { atLeast: 1, unit: '' });
    row('Lost writes', String(lost), '', lost, { atMost: 0, unit: '' });
    row('Answers with status 500', String(failed), '', failed, { atMost: 0, unit: '' });
    row(`Peak memory in ${minutes} minutes`, `${peak.toFixed(0)} MB`, '', peak, { atMost: 400, unit: ' MB' });
    if (failed > 0) console.error(site.server.output.stderr);
  } finally {
    await site.server.stop();
  }
}
