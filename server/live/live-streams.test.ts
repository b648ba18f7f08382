import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { afterEach, expect, test, vi } from 'vitest';
import { engine } from '@/db/engine/connection';
import { MINUTE } from '@/lib/core/runtime/time';
import { withEmptySite } from '@/test/site';
import { LiveStreams } from './live-streams';
import { subscribeToRevisions } from './subscriptions';

withEmptySite();
afterEach(() => void vi.useRealTimers());

function openStream(streams: LiveStreams) {
  const request = Object.assign(new IncomingMessage(new Socket()), { url: '/?posts=1' });
  const response = new ServerResponse(request);
  streams.open(request, response, subscribeToRevisions(request));
  return () => response.emit('close');
}

test('the database is watched only while a stream is open', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  let watchers = 0;
  vi.spyOn(engine(), 'watch').mockImplementation(() => {
    watchers++;
    return () => void watchers--;
  });
  const streams = new LiveStreams();
  for (let times = 0; times < 2; times++) {
    expect([watchers, vi.getTimerCount()]).toEqual([0, 0]);
    const [closeFirst, closeSecond] = [openStream(streams), openStream(streams)];
    closeFirst();
    await vi.advanceTimersByTimeAsync(MINUTE);
    expect(watchers).toBe(1);
    closeSecond();
    await vi.advanceTimersByTimeAsync(MINUTE);
  }
  expect(watchers).toBe(0);
});
