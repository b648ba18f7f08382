import { once } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { readVersions, touchSite } from '../queries/posts/versions';
import { batchesOf, writeBatch, yieldToEventLoop } from './batches';
import { commits, reader } from './connection';

test('a yield lets waiting I/O be handled, even when it is called from an I/O callback', async () => {
  // Each poll visits the ports in the order of their creation, so `second` must wait for the next poll.
  const [second, first] = [new MessageChannel(), new MessageChannel()];
  first.port1.postMessage('a request');
  await once(first.port2, 'message');
  const received = [];
  second.port2.on('message', (message) => received.push(message));
  second.port1.postMessage('another request');
  await yieldToEventLoop();
  for (const { port1 } of [first, second]) port1.close();
  expect(received).toEqual(['another request']);
});

test.each([
  [[], []],
  [
    [1, 2, 3, 4],
    ['turn', [1, 2], 'turn', [3, 4]],
  ],
  [
    [1, 2, 3],
    ['turn', [1, 2], 'turn', [3]],
  ],
])('the batches of %j hold each item once, with a turn of the event loop before each', async (items, expected) => {
  const seen = [];
  const noteNextTurn = () => setImmediate(() => seen.push('turn'));
  noteNextTurn();
  for await (const batch of batchesOf(items, 2)) {
    seen.push(batch);
    noteNextTurn();
  }
  expect(seen).toEqual(expected);
});

describe('writeBatch', () => {
  withEmptySite();

  test('commits, and lets a writer that is waiting on a timer in before the next batch', async () => {
    const before = (await readVersions(reader())).site;
    const order = [];
    commits.once('site', () => setTimeout(() => order.push('other writer'), 2));
    for (const name of ['first', 'second']) {
      await writeBatch(async (tx) => {
        await touchSite(tx);
        order.push(name);
      });
    }
    expect([order, (await readVersions(reader())).site]).toEqual([['first', 'other writer', 'second'], before + 2]);
  });
});
