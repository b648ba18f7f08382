import { once } from 'node:events';
import { getPriority } from 'node:os';
import sharp from 'sharp';
import { afterEach, expect, test, vi } from 'vitest';
import { imageWorker, picture } from '@/test/images';
import { hashing } from '../core/runtime/hashing';
import { fillLimiter } from '@/test/limiter';
import { setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { attempt } from '../core/use-case';
import { uploadImage } from './upload';
import { withImage } from './worker-process';

withEmptySite({ THICKET_IMAGE_MB: '64' });
afterEach(() => void vi.useRealTimers());

const file = await picture().png().toBuffer();
const readHeader = () => withImage(file, (run) => run('header'));

test('the child has a low priority, outlasts a SIGTERM to the whole group, and ends when it is idle', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  await readHeader();
  const { child } = imageWorker();
  expect(getPriority(child.pid)).toBe(Math.min(19, getPriority() + 5));
  child.kill('SIGTERM');
  await readHeader();
  expect(imageWorker().child).toBe(child);
  vi.runAllTimers();
  await once(child, 'exit');
});

test.each([
  ['crashes', 'stopped unexpectedly', (child) => child.kill('SIGKILL')],
  ['hangs', 'takes too long', () => vi.advanceTimersByTime(60_000)],
])('if the child %s, only that image is refused', async (_how, words, harm) => {
  await readHeader();
  clearTimeout(imageWorker().idleTimer);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const harmed = withImage(file, (run) => {
    imageWorker().child.kill('SIGSTOP');
    const header = run('header');
    harm(imageWorker().child);
    return header;
  });
  const next = readHeader();
  expect(await attempt(() => harmed)).toEqual(refusal('invalid', words));
  expect(await next).toMatchObject({ width: 40 });
});

test('a conversion that takes more memory than is allowed is stopped', async () => {
  const large = await picture(6_000, 6_000).jpeg({ optimiseCoding: false }).toBuffer();
  expect(await attempt(() => withImage(large, (run) => run('toRgba')))).toEqual(refusal('invalid', 'too much memory'));
});

test('a child that loses its parent ends at once', async () => {
  await readHeader();
  const { child } = imageWorker();
  clearTimeout(imageWorker().idleTimer);
  child.disconnect();
  expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
});

test('only an image that leaves no room for a password’s hash takes its turn', async () => {
  const ann = await addMember('Ann');
  const large = await sharp({ create: { width: 2_900, height: 2_900, channels: 3, background: 'red' } })
    .png({ progressive: true })
    .toBuffer();
  const release = fillLimiter(hashing);
  const results = [await uploadImage(ann, file), await uploadImage(ann, large)];
  await release();
  expect(results).toMatchObject([{ ok: true }, refusal('unavailable', 'too busy')]);
});

test('an upload that finds the queue full is refused, and does not count against the quota', async () => {
  await setSettings({ imagesPerDay: 1 });
  const ann = await addMember('Ann');
  const release = fillLimiter(imageWorker().limiter);
  expect(await uploadImage(ann, file).finally(release)).toEqual(refusal('unavailable', 'too busy'));
  ok(await uploadImage(ann, file));
});
