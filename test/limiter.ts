import type { Limiter } from '@/lib/core/runtime/limiter';

/** Fills a limiter's queue. Returns a function that empties it again. */
export function fillLimiter(limiter: Limiter) {
  let open;
  const gate = new Promise((resolve) => (open = resolve));
  const waiting = Promise.allSettled(Array.from({ length: 100 }, () => limiter.run(() => gate)));
  return () => {
    open();
    return waiting;
  };
}
