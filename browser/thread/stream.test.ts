import { expect, onTestFinished, test, vi } from 'vitest';
import { openWindow } from '@/test/window';

test('all windows share one stream, each hears of its own post, and the stream passes on when its holder leaves', async () => {
  const streams = new Set();
  class EventSource {
    constructor(readonly url: string) {
      streams.add(this);
    }
    close = () => streams.delete(this);
  }
  const postsAskedFor = () => [...streams].map(({ url }) => url.split('=')[1].split(',').sort().join());
  const windows = [];
  for (const postId of [1, 2, 2, 3]) {
    const heard = vi.fn();
    const leave = openWindow('', undefined, { EventSource }).run('thread/stream').listen('/live', postId, heard);
    windows.push({ heard, leave });
    await expect.poll(postsAskedFor).toEqual([[1, 2, 3].slice(0, postId).join()]);
  }
  onTestFinished(() => windows.forEach(({ leave }) => leave()));
  const announce = (postId: number) => [...streams][0].onmessage({ data: JSON.stringify({ postId, revision: 'r' }) });
  const timesHeard = () => windows.map(({ heard }) => heard.mock.calls.length);

  announce(2);
  await expect.poll(timesHeard).toEqual([0, 1, 1, 0]);
  windows.pop().leave();
  await expect.poll(postsAskedFor).toEqual(['1,2']);
  announce(1);
  await expect.poll(timesHeard).toEqual([1, 1, 1]);
});
