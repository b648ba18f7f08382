// `thicket serve`. With one worker, a single process does everything. With more, the workers answer requests, and the
// primary process runs the background jobs.
import cluster from 'node:cluster';
import { createSetupLink } from '@/lib/auth/first-admin';
import { logger } from '@/lib/core/runtime/logger';
import { config, publicUrl } from '@/lib/core/config/config';
import { closeSite } from '@/lib/site/open';
import { addSampleIfEmpty } from '@/lib/site/sample';
import { siteSecret } from '@/lib/core/config/secret';
import { attempt } from '@/lib/core/use-case';
import { startJobs } from '@/lib/jobs/jobs';
import { sendWakeUps } from './ipc';
import { startHttp } from './listen';
import type { Stop } from '@/lib/jobs/repeat';
import { waitForSite } from './wait-for-site';
import { reportFailedStart, startWorkers } from './workers';

export async function serve(isDevelopment: boolean): Promise<void> {
  await waitForSite();
  // Signals are handled before the slow part of starting, because a container's first process ignores unhandled ones.
  const stopping = new Promise<void>((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  void stopping.then(() => setTimeout(() => process.exit(1), config().THICKET_SHUTDOWN_SECONDS * 1000).unref());
  if (cluster.worker) sendWakeUps(cluster.worker);
  const starting = cluster.isWorker
    ? Promise.all([startHttp(false).catch(reportFailedStart)])
    : startSite(isDevelopment, stopping);
  const parts = await starting;

  await stopping;
  if (cluster.isPrimary) logger.info({}, 'finishing the requests in flight');
  await Promise.all(parts.map((stop) => stop()));
  await closeSite();
  process.exit(0);
}

async function startSite(isDevelopment: boolean, stopping: Promise<void>): Promise<Stop[]> {
  const { DATABASE_URL, THICKET_DATA_DIR, THICKET_HOST, THICKET_WORKERS } = config();
  console.log(`The site's data is in ${DATABASE_URL ? 'the database that DATABASE_URL names' : THICKET_DATA_DIR}.`);
  await siteSecret();
  await addSampleIfEmpty();
  const hasWorkers = THICKET_WORKERS > 1 && !isDevelopment;
  const parts = [
    await (hasWorkers ? startWorkers(THICKET_WORKERS, stopping) : startHttp(isDevelopment)),
    ...startJobs(),
  ];

  // A site on a read-only disk still starts, for reading.
  const setup = await attempt(createSetupLink);
  const firstStep =
    setup.ok && setup.value ? `\nCreate the first admin with this one-time link:\n\n  ${setup.value}\n` : '';
  console.log(`Thicket is serving ${publicUrl()} (listening on ${THICKET_HOST}:${config().PORT}).${firstStep}`);
  return parts;
}
