import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { RequestQueue } from './request-queue';

let queue: RequestQueue, started: string[], shed: string[], releases: Map<string, () => void>;

beforeEach(() => {
  vi.useFakeTimers();
  [queue, started, shed, releases] = [new RequestQueue(2), [], [], new Map()];
});
afterEach(() => vi.useRealTimers());

function enter(name: string, ticket = {}) {
  const all = { priority: 'reader', client: name, isWrite: false, isAbandoned: () => false, ...ticket };
  void queue.enter(all).then((release) => {
    (release ? started : shed).push(name);
    if (release) releases.set(name, release);
  });
}

const pass = (ms = 10) => vi.advanceTimersByTimeAsync(ms);

/** Takes both slots. */
async function occupy(ticket = {}) {
  for (const name of ['first', 'second']) enter(name, ticket);
  await pass();
  started = [];
}

/** Ends each request as soon as it has started. */
async function drain() {
  while (releases.size > 0) {
    for (const release of releases.values()) release();
    releases.clear();
    await pass(2);
  }
}

test('two requests run at a time, and releasing a slot twice frees it once', async () => {
  for (const name of 'abcd') enter(name);
  await pass();
  expect([started, queue.length]).toEqual([['a', 'b'], 2]);
  releases.get('a')();
  releases.get('a')();
  await pass();
  expect(started).toEqual(['a', 'b', 'c']);
});

test('members go first, then popular pages, and clients of one priority take turns', async () => {
  await occupy();
  for (const name of ['crawl 1', 'crawl 2', 'crawl 3']) enter(name, { client: 'crawler' });
  enter('reader');
  enter('front page', { priority: 'popular' });
  enter('member', { priority: 'member' });
  await drain();
  expect(started).toEqual(['member', 'front page', 'crawl 1', 'reader', 'crawl 2', 'crawl 3']);
});

test('members do not shut readers out', async () => {
  await occupy();
  enter('reader');
  for (let index = 0; index < 20; index++) enter(`member ${index}`, { priority: 'member' });
  await drain();
  expect(started.indexOf('reader')).toBe(10);
});

test('a request whose client has gone never starts', async () => {
  await occupy();
  let isGone = false;
  enter('gone', { client: 'one', isAbandoned: () => isGone });
  enter('waiting', { client: 'one' });
  isGone = true;
  await drain();
  expect([started, shed]).toEqual([['waiting'], ['gone']]);
});

test('a full queue drops an abandoned request, or else the newest of the greediest reader, and no member', async () => {
  await occupy();
  enter('gone', { isAbandoned: () => true });
  enter('reader');
  for (let index = 0; index < 198; index++) enter(`crawl ${index}`, { client: 'crawler' });
  for (let index = 0; index < 302; index++) enter(`member ${index}`, { client: 'member', priority: 'member' });
  await pass();
  expect([shed, queue.length]).toEqual([['gone', 'crawl 197'], 500]);
});

test('slow requests give way to others up to a limit, and then readers are shed before members', async () => {
  for (let index = 0; index < 40; index++) enter(`write ${index}`, { priority: 'member', isWrite: true });
  await pass(50);
  expect(started).toHaveLength(2);
  await pass(3_000);
  expect(started).toHaveLength(34);
  enter('reader');
  await pass(5_000);
  expect(shed).toEqual(['reader']);
  await pass(15_000);
  expect([shed.length, started.length, queue.length]).toEqual([7, 34, 0]);
});

test('connections are accepted before a request starts, but cannot hold it back for ever', async () => {
  enter('earlier');
  await pass(1);
  enter('later');
  const accept = () => {
    queue.noteConnection();
    if (!started.includes('later')) setImmediate(accept);
  };
  accept();
  await pass(20);
  expect(started).toEqual(['earlier']);
  await pass(50);
  expect(started).toEqual(['earlier', 'later']);
});
