// A fake system clock, which stands still. Timers are unaffected. `vi.useRealTimers()` brings the real one back.
import { vi } from 'vitest';
import { DAY } from '@/lib/core/runtime/time';

export function later(ms: number) {
  vi.setSystemTime(Date.now() + ms);
}

export async function whileAYearAhead<Value>(work: () => Promise<Value>) {
  later(365 * DAY);
  return work().finally(() => later(-365 * DAY));
}
