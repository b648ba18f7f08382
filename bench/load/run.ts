// `npm run bench -- load`: a small server under a flood, its memory, and the cost of what is not cached.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startServer } from '@/test/server';
import { importThread, rowsIn, SMALL_ROWS } from '../pages/articles';
import { fetchPage, timeOf } from '../pages/fetch-page';
import { ms, perSecond, row, startTable } from '../pages/report';
import { costliestPng, oversizedPng, samplePhoto } from '../pages/sample-images';
import { commentCountOf, startSite } from '../pages/site';
import { rate } from '../pages/throughput';
import { bigThreadFile, inTemporaryFolder } from '../setup';
import { alternate } from '../statistics';
import { longestWaitDuring, loopbackIp, sendHead, statusOf } from './flood';
import { startHello } from './hello';
import { memoryOf, peakMemoryDuring } from './memory';
import { unfinishedUpload, upload } from './uploads';

const AT_ONCE = 300;
const UNFINISHED_UPLOADS = 40;
const PHOTOS = 20;
const ROUNDS = { rounds: 7, warmUp: 2 };

interface Thread {
  name: string;
  url: string;
  comments: number;
}

/** A server that has just started. */
interface Subject {
  url: string;
  pid: number;
  cookie: string;
  small: Thread;
  big: Thread;
}

const times = <Value>(count: number, make: (index: number) => Value): Value[] =>
  Array.from({ length: count }, (_, index) => make(index));
const megabytes = (value: number): string => `${value.toFixed(0)} MB`;

async function signedInAtOnce({ cookie }: Subject, { url }: Thread): Promise<void> {
  const statuses = await Promise.all(times(AT_ONCE, () => statusOf(sendHead(url, { headers: { cookie } }))));
  if (statuses.some((status) => status !== 200)) throw new Error(`Members got ${[...new Set(statuses)].join(', ')}.`);
}

/** `after` makes a page uncacheable. */
async function hangUp({ url }: Thread): Promise<void> {
  const sockets = times(AT_ONCE, (index) => sendHead(`${url}?after=${index + 1}`, { localAddress: loopbackIp(index) }));
  await sleep(200);
  for (const socket of sockets) socket.destroy();
}

const PARTS = {
  async idle({ url, pid, cookie, small, big }: Subject): Promise<void> {
    for (const page of [url, small.url, big.url]) for (const reader of ['', cookie]) await fetchPage(page, reader);
    await fetchPage(`${url}/login`);
    await sleep(2_000);
    const idle = memoryOf(pid);
    row('Memory when idle, after a few pages', megabytes(idle), '', idle, { atMost: 130, unit: ' MB' });
  },

  async flood(subject: Subject): Promise<void> {
    for (const thread of [subject.small, subject.big]) {
      const page = (): Promise<number> => timeOf(thread.url, { comments: thread.comments, cookie: subject.cookie });
      const measured = await alternate(
        {
          page: async () => (await alternate({ page })).page,
          wait: () => longestWaitDuring(subject.small.url, () => signedInAtOnce(subject, thread)),
          afterHangUp: () => hangUp(thread).then(page),
        },
        ROUNDS,
      );
      const compare = (name: string, time: number, atMost: number): void =>
        row(`${thread.name}: ${name}`, ms(time), ms(measured.page), time / measured.page, { atMost, unit: '×' });
      compare(`a cached reader’s longest wait during ${AT_ONCE} signed-in requests, against one`, measured.wait, 10);
      compare(`a member’s page after ${AT_ONCE} uncached requests have hung up`, measured.afterHangUp, 5);
    }
  },

  async peak(subject: Subject): Promise<void> {
    const { url, pid, cookie, big } = subject;
    const [photos, png, oversized] = [
      await Promise.all(times(PHOTOS, samplePhoto)),
      await costliestPng(),
      await oversizedPng(),
    ];
    async function expectStatus(status: number, image: Buffer): Promise<void> {
      const answer = await upload(url, cookie, image);
      if (answer.status !== status) throw new Error(`An upload was answered with ${answer.status}.`);
    }
    async function leaveUnfinished(sender?: string): Promise<void> {
      const sockets = times(UNFINISHED_UPLOADS, (index) => unfinishedUpload(url, index, sender));
      await sleep(3_000);
      for (const socket of sockets) socket.destroy();
    }
    const steps: Record<string, () => Promise<unknown>> = {
      [`${AT_ONCE} signed-in requests`]: () => signedInAtOnce(subject, big),
      [`${AT_ONCE} that hang up`]: () => hangUp(big),
      [`${UNFINISHED_UPLOADS} unfinished uploads without a token`]: () => leaveUnfinished(),
      [`${UNFINISHED_UPLOADS} unfinished uploads by a member`]: () => leaveUnfinished(cookie),
      [`${PHOTOS} photos at once`]: () => Promise.all(photos.map((photo) => expectStatus(200, photo))),
      'The costliest PNG that is accepted': () => expectStatus(200, png),
      'An interlaced PNG of 7000 × 7000, which is refused': () => expectStatus(422, oversized),
    };
    let peak = 0;
    for (const [name, step] of Object.entries(steps)) {
      const ofStep = await peakMemoryDuring(pid, step);
      row(`Peak memory: ${name}`, megabytes(ofStep));
      peak = Math.max(peak, ofStep);
    }
    row('Peak memory through all of those', megabytes(peak), '', peak, { atMost: 400, unit: ' MB' });
    await sleep(15_000);
    row('Memory 15 seconds later', megabytes(memoryOf(pid)));
  },

  async uncached({ url, cookie, small }: Subject): Promise<void> {
    const hello = await startHello();
    try {
      const apiUrl = `${url}/api/v1${new URL(small.url).pathname}/comments`;
      await timeOf(small.url, { comments: small.comments, cookie });
      async function sampler(pageUrl: string, cookie = ''): Promise<() => Promise<number>> {
        const page = await fetchPage(pageUrl, cookie);
        return () => rate(pageUrl, page, { cookie, burstMs: 3_000 });
      }
      const rates = await alternate(
        { hello: await sampler(hello.url), page: await sampler(small.url, cookie), api: await sampler(apiUrl) },
        ROUNDS,
      );
      const compare = (name: string, ours: number, atLeast: number): void =>
        row(name, perSecond(ours), perSecond(rates.hello), (100 * ours) / rates.hello, { atLeast, unit: '%' });
      compare(`${small.name} signed in, against a Next page that says “Hello”`, rates.page, 30);
      compare('The same thread through the API, signed out', rates.api, 150);
    } finally {
      hello.stop();
    }
  },
};

export const LOAD_PARTS = Object.keys(PARTS) as (keyof typeof PARTS)[];

export function benchLoad({ thread, only = LOAD_PARTS }: { thread?: string; only?: typeof LOAD_PARTS }): Promise<void> {
  return inTemporaryFolder(async (folder) => {
    const rows = rowsIn(await bigThreadFile(thread, folder));
    const storage = { THICKET_DATA_DIR: join(folder, 'data') };
    const [smallPath = '', bigPath = ''] = [rows.slice(0, SMALL_ROWS), rows].map((part, index) =>
      importThread(storage, join(folder, `${index}.json`), `https://blog.example.com/${index}`, part),
    );
    const site = await startSite(storage);
    const [comments, { cookie }] = [await commentCountOf(site, smallPath), site];
    await site.server.stop();
    startTable();
    for (const part of only) {
      const { url, pid, stop } = await startServer({ ...storage, THICKET_LOG_LEVEL: 'warn' });
      const small = { name: `${SMALL_ROWS} comments`, url: url + smallPath, comments };
      const big = { name: 'The big thread', url: url + bigPath, comments: 10 * comments };
      await PARTS[part]({ url, pid, cookie, small, big }).finally(stop);
    }
  });
}
