import { afterEach, expect, test, vi } from 'vitest';
import { engine } from '@/db/engine/connection';
import { setSettings } from '@/test/seed';
import { withEmptySite } from '@/test/site';
import { countHeavyRequest } from './heavy-requests';

withEmptySite();
afterEach(() => vi.restoreAllMocks());

test('a refused client may go on when its minute is over, and counting writes nothing', async () => {
  await setSettings({ heavyRequestsPerMinute: 1 });
  const [clock, writes] = [vi.spyOn(performance, 'now'), vi.spyOn(engine(), 'transaction')];
  const waits = [];
  for (const seconds of [0, 15, 59.5, 60, 61]) {
    clock.mockReturnValue(seconds * 1000);
    waits.push((await countHeavyRequest(null, '192.0.2.1'))?.retryAfter);
  }
  expect(waits).toEqual([undefined, 45, 1, undefined, 59]);
  expect(writes).not.toHaveBeenCalled();
});
