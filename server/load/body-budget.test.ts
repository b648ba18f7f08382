import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { BodyBudget, MAX_SMALL_BYTES } from './body-budget';

const MEGABYTE = 1024 * 1024;
const stranger = (key: string) => ({ key, isMember: false });
const member = (key: string) => ({ key, isMember: true });
let budget: BodyBudget;

beforeEach(() => {
  vi.useFakeTimers();
  budget = new BodyBudget();
});
afterEach(() => vi.useRealTimers());

const admitted = (megabytes: number, clients) =>
  clients.map((client) => budget.claimLarge(megabytes * MEGABYTE, client) !== undefined);

test('strangers leave room for members, and one member leaves room for others', () => {
  expect(admitted(4, [...'abcde'].map(stranger))).toEqual([true, true, true, true, false]);
  expect(
    admitted(
      4,
      [...'aaabcd'].map((name) => member(`member ${name}`)),
    ),
  ).toEqual([true, true, false, true, true, false]);
  expect(budget.bytes).toBe(32 * MEGABYTE);
});

test('a large body waits for room, which a body that turns out smaller also makes', async () => {
  const [first] = [0, 1].map(() => budget.claimLarge(4 * MEGABYTE, member('ann')));
  let claim;
  void budget.waitForLarge(MEGABYTE, member('ann'), () => false).then((given) => (claim = given));
  await vi.advanceTimersByTimeAsync(1_000);
  expect(claim).toBeUndefined();
  budget.settle(first, MEGABYTE);
  await vi.advanceTimersByTimeAsync(0);
  expect([claim.bytes, budget.bytes]).toEqual([MEGABYTE, 6 * MEGABYTE]);
  for (const one of [first, first, claim]) budget.release(one);
  expect(budget.bytes).toBe(4 * MEGABYTE);
});

test('waiting ends after a minute, and at once when too many wait, sooner for strangers', async () => {
  admitted(32, [member('ann')]);
  const refused = [];
  const wait = (client) => budget.waitForLarge(MEGABYTE, client, () => false).then(() => refused.push(client.key));
  for (let index = 0; index <= 50; index++) void wait(stranger(`stranger ${index}`));
  void wait(member('bob'));
  await vi.advanceTimersByTimeAsync(59_000);
  expect(refused).toEqual(['stranger 50']);
  await vi.advanceTimersByTimeAsync(1_000);
  expect([refused.length, budget.bytes]).toEqual([52, 32 * MEGABYTE]);
});

test('a small body never waits: the largest in transit makes way, but none that has arrived', () => {
  const evicted = [];
  const claim = (name: string, bytes: number) => budget.claimSmall(bytes, () => evicted.push(name));
  admitted(32, [member('ann')]);
  claim('comment', 1_000);
  claim('stalled', MAX_SMALL_BYTES);
  for (let index = 0; index < 15; index++) budget.settle(claim('arrived', MAX_SMALL_BYTES), MAX_SMALL_BYTES);
  expect([evicted, budget.isExceeded]).toEqual([['stalled'], false]);
  claim('one too many', MAX_SMALL_BYTES);
  claim('another', MAX_SMALL_BYTES);
  expect([evicted, budget.isExceeded]).toEqual([['stalled', 'comment', 'one too many'], false]);
});
