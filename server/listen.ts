// The HTTP server of one process: listening, and finishing the requests in flight.
import cluster from 'node:cluster';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { format } from 'node:util';
import { logger } from '@/lib/core/runtime/logger';
import { config, setConfig } from '@/lib/core/config/config';
import { HOUR } from '@/lib/core/runtime/time';
import { createHandler } from './handler';
import { LiveStreams } from './live/live-streams';
import { BodyBudget } from './load/body-budget';
import { closeHangUpsGradually } from './load/hang-ups';
import { RequestQueue } from './load/request-queue';
import { startRenderer } from './renderer';
import type { Stop } from '@/lib/jobs/repeat';

/** Longer than proxies keep an idle connection, so that the proxy is always the one to close it. Caddy keeps it for 120 s. */
const KEEP_ALIVE_MS = 130_000;

/** How many requests run at a time. On PostgreSQL each spends some of its time waiting for the database. */
const SLOTS = { sqlite: 2, postgres: 4 };

export async function startHttp(isDevelopment: boolean): Promise<Stop> {
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: HOUR / 4 });
  const drain = createDrainer(server);
  const streams = new LiveStreams();
  const capacity = {
    queue: new RequestQueue(config().DATABASE_URL ? SLOTS.postgres : SLOTS.sqlite),
    budget: new BodyBudget(),
  };
  server.on('connection', () => capacity.queue.noteConnection());
  closeHangUpsGradually(server);
  // A single process listens at once, and requests wait until Next has started. A worker listens only when it is ready,
  // so that the other workers get the requests meanwhile.
  const ready = (cluster.isWorker ? Promise.resolve() : listen(server)).then(async () =>
    createHandler(await startRenderer(capacity.queue, isDevelopment), streams, capacity, isDevelopment),
  );
  let handle: Awaited<typeof ready> = (request, response) => void ready.then((next) => next(request, response));
  server.on('request', (request, response) => handle(request, response));
  handle = await ready;
  if (cluster.isWorker) await listen(server);
  if (!isDevelopment) redirectConsole();

  return async () => {
    streams.close();
    if (!isDevelopment) await drain();
  };
}

async function listen(server: Server): Promise<void> {
  const { PORT, THICKET_HOST } = config();
  try {
    await once(server.listen({ port: PORT, host: THICKET_HOST, backlog: 2048 }), 'listening');
  } catch (error) {
    const reasons: Record<string, string> = {
      EADDRINUSE: `Port ${PORT} is in use. Stop the program that has it, or set PORT to another.`,
      EACCES: `This user may not listen on port ${PORT}. Set PORT to 1024 or more.`,
    };
    const { code = '' } = error as NodeJS.ErrnoException;
    const fallback = `THICKET_HOST is “${THICKET_HOST}”, which this machine cannot listen on (${code}).`;
    throw new Error(reasons[code] ?? fallback, { cause: error });
  }
  // With PORT=0, the port is not known before this.
  setConfig({ ...config(), PORT: (server.address() as AddressInfo).port });
}

/** Returns a function that stops accepting, and resolves when the requests in flight have been answered. */
function createDrainer(server: Server): () => Promise<void> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  return async () => {
    const closed = new Promise((resolve) => server.close(resolve));
    const sweep = setInterval(() => {
      // A kept-alive connection turns idle when its last response ends. Browsers also open some and never use them.
      server.closeIdleConnections();
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    }, 50);
    await closed;
    clearInterval(sweep);
  };
}

/** Sends the errors that Next prints on the console to the structured log. */
function redirectConsole(): void {
  for (const level of ['error', 'warn'] as const) {
    console[level] = (...parts: unknown[]): void => {
      const err = parts.find((part) => part instanceof Error);
      logger[level]({ err }, format(...parts.filter((part) => !(part instanceof Error))));
    };
  }
}
