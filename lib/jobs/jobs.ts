// The background jobs. Instances that share a database all run them, so each job must be safe to run twice at once.
import { commits, reader } from '@/db/engine/connection';
import { readVersions, type Counter } from '@/db/queries/posts/versions';
import { MINUTE } from '../core/runtime/time';
import { deliverMail } from '../notify/mail/deliver';
import { sendsMail } from '../notify/mail/enqueue';
import { reindexStored } from '../search/reindex';
import { rerenderStored } from '../site/rerender';
import { backupSchedule } from '../transfer/backup/schedule';
import { cleanUp } from './clean-up';
import { repeat, type Job, type Stop } from './repeat';
import { startWebhookJobs } from './webhook-jobs';

/** Work that a command or another instance has queued is noticed within this time. */
const POLL_MS = 2_000;
const WAKING_COUNTERS = ['outbox', 'site'] satisfies Counter[];
/** The outboxes have an interval only in case the system clock jumps. */
const OUTBOX_SCHEDULE = { intervalMs: MINUTE, wakesOn: 'outbox' } as const;

export function startJobs(): Stop[] {
  const jobs: Job[] = [
    { name: 'clean-up', run: cleanUp, intervalMs: 10 * MINUTE },
    { name: 'backup', run: backupSchedule(), intervalMs: MINUTE },
    { name: 're-rendering', run: rerenderStored, wakesOn: 'site' },
    { name: 'reindexing', run: reindexStored, wakesOn: 'site' },
    { name: 'checking for work', run: counterPoll(), intervalMs: POLL_MS },
  ];
  if (sendsMail()) jobs.push({ name: 'mail', run: deliverMail, ...OUTBOX_SCHEDULE });
  return [...jobs.map(repeat), startWebhookJobs(OUTBOX_SCHEDULE)];
}

/** For a worker, which runs no jobs: calls `forward` when one of its commits should wake a job in the primary. */
export function forwardWakeUps(forward: (counter: Counter) => void): void {
  for (const counter of WAKING_COUNTERS) commits.on(counter, () => forward(counter));
}

export function wakeJobs(counter: Counter): void {
  commits.emit(counter);
}

/** Returns a job that reads the counters, in one statement, and wakes the jobs of those that have changed. */
function counterPoll(): Job['run'] {
  let previous: Record<Counter, number> | undefined;
  return async () => {
    const current = await readVersions(reader());
    for (const counter of WAKING_COUNTERS) if (current[counter] !== previous?.[counter]) wakeJobs(counter);
    previous = current;
  };
}
