import { expect, test } from 'vitest';
import { requests } from '../request';
import { Limiter } from './limiter';

test('work runs one at a time and in order, also after a failure', async () => {
  const [limiter, events] = [new Limiter(5), []];
  const work = (name) => async () => {
    events.push(`start ${name}`);
    await new Promise(setImmediate);
    events.push(`end ${name}`);
    if (name === 'a') throw new Error('failed');
    return name;
  };
  const results = await Promise.allSettled(['a', 'b'].map((name) => limiter.run(work(name))));
  expect(events).toEqual(['start a', 'end a', 'start b', 'end b']);
  expect(results).toMatchObject([{ status: 'rejected' }, { value: 'b' }]);
});

test('a request that waits gives up its slot, and one past the queue is shed until there is room', async () => {
  const limiter = new Limiter(1);
  const contexts = [0, 1, 2].map(() => {
    const context = { hasSlot: true, isShed: false, releaseSlot: () => (context.hasSlot = false) };
    return context;
  });
  const results = await Promise.allSettled(
    contexts.map((context) => requests.run(context, () => limiter.run(async () => 'done'))),
  );
  expect(results).toMatchObject([
    { value: 'done' },
    { value: 'done' },
    { reason: { refusal: { code: 'unavailable', retryAfter: 5 } } },
  ]);
  expect(contexts.map(({ hasSlot, isShed }) => [hasSlot, isShed])).toEqual([
    [false, false],
    [false, false],
    [true, true],
  ]);
  expect(await limiter.run(async () => 'later')).toBe('later');
});
