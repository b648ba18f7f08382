// Each webhook has a job of its own, so that a slow receiver holds up no other. A job sends one request at a time.
import { EventEmitter } from 'node:events';
import { commits, reader } from '@/db/engine/connection';
import { listWebhooks } from '@/db/queries/notify/webhooks';
import { deliverToWebhook } from '../notify/webhooks/deliver';
import { repeat, type Job, type Stop } from './repeat';

/** Keeps one job running for each webhook. These jobs, and the one that starts and stops them, follow `schedule`. */
export function startWebhookJobs(schedule: Pick<Job, 'intervalMs' | 'wakesOn'>): Stop {
  const running = new Map<number, Stop>();

  async function matchWebhooks(): Promise<void> {
    const ids = (await listWebhooks(reader())).map(({ id }) => id);
    // Every job listens for commits, which Node would take for a leak.
    commits.setMaxListeners(EventEmitter.defaultMaxListeners + running.size + ids.length);
    for (const id of ids.filter((id) => !running.has(id))) {
      running.set(id, repeat({ ...schedule, name: `webhook ${id}`, run: (signal) => deliverToWebhook(id, signal) }));
    }
    for (const [id, stop] of running) {
      if (ids.includes(id)) continue;
      running.delete(id);
      await stop();
    }
  }

  const stopMatching = repeat({ ...schedule, name: 'listing webhooks', run: matchWebhooks });
  return async () => {
    await stopMatching();
    await Promise.all([...running.values()].map((stop) => stop()));
  };
}
