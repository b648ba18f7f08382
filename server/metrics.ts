// Prometheus metrics. Each process counts its own requests, and the worker that is scraped collects all the counts.
import cluster from 'node:cluster';
import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { hashToken } from '@/lib/core/runtime/token';
import { lazyPackage } from '@/lib/core/runtime/lazy-package';
import { paths } from '@/lib/core/urls/paths';
import { config } from '@/lib/core/config/config';
import { readGauges } from '@/lib/site/gauges';
import type { Rendered } from './http/buffered-response';
import { METHODS } from './http/methods';
import { answer, ask } from './ipc';
import type { LiveStreams } from './live/live-streams';
import type { Capacity } from './load/admission';

const prometheus = lazyPackage<typeof import('prom-client')>('prom-client');

const SECONDS = [0.001, 0.005, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];
const SHED_REASONS = ['busy', 'client-gone'] as const;
const COLLECT_TIMEOUT_MS = 5_000;

/** Most specific first: `/posts/new`, then `/posts/:param`, then wildcard patterns from the longest to the shortest. */
const ROUTES = Object.values(paths).sort((a, b) => rank(a.pattern) - rank(b.pattern));

function rank(pattern: string): number {
  return pattern.endsWith('*') ? 100 - pattern.length : Number(pattern.includes(':'));
}

export interface Metrics {
  countRequest(method: string, path: string, status: number, ms: number): void;
  countCacheLookup(isHit: boolean): void;
  countShed(reason: (typeof SHED_REASONS)[number]): void;
  answer(request: IncomingMessage): Promise<Rendered>;
}

/** Returns undefined unless THICKET_METRICS_TOKEN is set. No label holds a value that a client can choose freely. */
export function startMetrics(streams: LiveStreams, { queue, budget }: Capacity): Metrics | undefined {
  const token = config().THICKET_METRICS_TOKEN;
  if (!token) return undefined;
  const { AggregatorRegistry, collectDefaultMetrics, Counter, Gauge, Histogram, register } = prometheus();
  const { worker } = cluster;
  // Each worker has its own series. A sum would fall when a worker is replaced, which a counter must never do.
  if (worker) register.setDefaultLabels({ worker: worker.id });
  collectDefaultMetrics();
  const requests = new Counter({
    name: 'thicket_http_requests_total',
    help: 'Requests answered.',
    labelNames: ['method', 'route', 'status'],
  });
  const durations = new Histogram({
    name: 'thicket_http_request_duration_seconds',
    help: 'Time from a request to its answer.',
    labelNames: ['route'],
    buckets: SECONDS,
  });
  const lookups = new Counter({
    name: 'thicket_page_cache_lookups_total',
    help: 'Requests that the page cache could serve.',
    labelNames: ['result'],
  });
  for (const result of ['hit', 'miss']) lookups.inc({ result }, 0);
  const shed = new Counter({
    name: 'thicket_requests_shed_total',
    help: 'Requests that got a 503 because the server was too busy, or were dropped because their client had gone.',
    labelNames: ['reason'],
  });
  for (const reason of SHED_REASONS) shed.inc({ reason }, 0);
  const gauges: [name: string, help: string, read: () => number][] = [
    ['thicket_live_streams', 'Open live streams.', () => streams.size],
    ['thicket_request_queue_length', 'Requests that are waiting for their turn.', () => queue.length],
    ['thicket_bodies_in_flight_bytes', 'Memory that is set aside for bodies in flight.', () => budget.bytes],
  ];
  for (const [name, help, read] of gauges) {
    new Gauge({
      name,
      help,
      collect() {
        this.set(read());
      },
    });
  }
  if (worker) answer(worker, 'metrics', () => register.getMetricsAsJSON());

  async function processMetrics(): Promise<string> {
    if (!worker) return register.metrics();
    const reports = (await ask<(object | null)[]>(worker, 'all metrics', COLLECT_TIMEOUT_MS)) ?? [];
    return AggregatorRegistry.aggregate(reports.filter((report) => report !== null)).metrics();
  }

  return {
    countRequest(method, path, status, ms) {
      const route = ROUTES.find(({ matches }) => matches(path))?.pattern ?? 'other';
      requests.inc({ method: METHODS.includes(method) ? method : 'other', route, status });
      durations.observe({ route }, ms / 1000);
    },
    countCacheLookup: (isHit) => lookups.inc({ result: isHit ? 'hit' : 'miss' }),
    countShed: (reason) => shed.inc({ reason }),
    async answer({ headers: { authorization = '' } }) {
      const given = /^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? '';
      const headers = { 'content-type': register.contentType, 'cache-control': 'no-store' };
      if (timingSafeEqual(Buffer.from(hashToken(given)), Buffer.from(hashToken(token)))) {
        return { status: 200, headers, body: Buffer.from(`${await processMetrics()}\n${await siteMetrics()}`) };
      }
      const body = Buffer.from('Send THICKET_METRICS_TOKEN as "Authorization: Bearer …".\n');
      return { status: 401, headers: { ...headers, 'www-authenticate': 'Bearer' }, body };
    },
  };
}

/** These gauges are the same in every process. */
async function siteMetrics(): Promise<string> {
  const { Gauge, Registry } = prometheus();
  const registry = new Registry();
  for (const { name, help, value } of await readGauges()) new Gauge({ name, help, registers: [registry] }).set(value);
  return registry.metrics();
}
