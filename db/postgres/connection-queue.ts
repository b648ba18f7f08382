// The queue for a pool's connections. pg's own queue gives up after a fixed wait, even if the database is working
// through it. This one gives up only when it stands still.
import type pg from 'pg';
import { QUEUE_STALLED } from './outage';

type Connect = () => Promise<pg.PoolClient>;

/**
 * Wraps `connect`, so that it is called only when the pool has room, in order of arrival. A caller that has to wait
 * fails once no working connection has been released for the pool's `connectionTimeoutMillis`.
 */
export function withQueue(pool: pg.Pool, connect: Connect): Connect {
  const { max, connectionTimeoutMillis: timeoutMs } = pool.options;
  const waiting = new Set<() => void>();
  let inUse = 0;
  let movedAt = 0;

  function take(): Promise<pg.PoolClient> {
    inUse++;
    return connect().catch((error: unknown) => {
      passOn();
      throw error;
    });
  }

  function passOn(): void {
    inUse--;
    const [next] = waiting;
    next?.();
  }

  pool.on('release', (error) => {
    if (!error) movedAt = performance.now();
    // The pool emits this event just before it takes the connection back.
    queueMicrotask(passOn);
  });

  function wait(): Promise<pg.PoolClient> {
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      let isSettled = false;

      function start(): void {
        waiting.delete(start);
        take()
          .then((client) => (isSettled ? client.release() : resolve(client)), reject)
          .finally(settle);
      }

      function settle(): void {
        isSettled = true;
        waiting.delete(start);
        clearTimeout(timer);
      }

      // After a busy spell, timers fire before sockets are read. `setImmediate` lets the answers in first.
      function checkAfter(ms: number): void {
        timer = setTimeout(() => setImmediate(check), ms);
      }

      function check(): void {
        if (isSettled) return;
        const leftMs = movedAt + (timeoutMs ?? 0) - performance.now();
        if (leftMs > 0) return checkAfter(leftMs);
        settle();
        reject(new Error(QUEUE_STALLED));
      }

      waiting.add(start);
      if (timeoutMs) checkAfter(timeoutMs);
    });
  }

  return () => (inUse < max ? take() : wait());
}
