import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { commits } from '@/db/engine/connection';
import { PSEUDO_LANGUAGE } from '../core/language/pseudo';
import { inLanguage } from '../core/language/scope';
import { t } from '../core/language/translate';
import { logging } from '../core/runtime/logger';
import { DAY } from '../core/runtime/time';
import { repeat } from './repeat';

let stop;
beforeEach(() => void vi.useFakeTimers());
afterEach(async () => {
  await stop();
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const start = (run) => (stop = repeat({ name: 'sample', wakesOn: 'site', run }));
const wake = () => commits.emit('site');

test('a job without an interval sleeps until it is woken, and not even that runs it once it is stopped', async () => {
  const run = vi.fn(async () => {});
  start(run);
  await vi.advanceTimersByTimeAsync(DAY);
  expect([run.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0]);
  wake();
  await vi.advanceTimersByTimeAsync(0);
  expect(run).toHaveBeenCalledTimes(2);
  await stop();
  wake();
  expect(vi.getTimerCount()).toBe(0);
});

test('any number of wake-ups during a run cause one more run, after it', async () => {
  let finish;
  const run = vi.fn(async () => {}).mockReturnValueOnce(new Promise((resolve) => (finish = resolve)));
  start(run);
  for (let times = 0; times < 3; times++) wake();
  await vi.advanceTimersByTimeAsync(DAY);
  expect(run).toHaveBeenCalledTimes(1);
  finish();
  await vi.advanceTimersByTimeAsync(DAY);
  expect(run).toHaveBeenCalledTimes(2);
});

test('a job that fails is retried until it succeeds, and is logged once', async () => {
  const error = vi.spyOn(logging.logger, 'error').mockReturnValue();
  const run = vi.fn(async () => {});
  for (let times = 0; times < 3; times++) run.mockRejectedValueOnce(new Error('The database is down'));
  start(run);
  await vi.advanceTimersByTimeAsync(DAY);
  expect([run.mock.calls.length, error.mock.calls.length]).toEqual([4, 1]);
});

test('a job does not take on the language of the request that woke it', async () => {
  // Fake timers do not carry an async context.
  vi.useRealTimers();
  const texts = [];
  start(async () => texts.push(t('This site does not send mail.')));
  await new Promise(setImmediate);
  inLanguage(PSEUDO_LANGUAGE, wake);
  await expect.poll(() => texts).toEqual(Array(2).fill('This site does not send mail.'));
});
