import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { format } from 'node:util';
import { offerSetupLink } from '@/lib/accounts/first-admin';
import { logger } from '@/lib/logger';
import { deliverMail } from '@/lib/mail/deliver';
import { sendsMail } from '@/lib/mail/enqueue';
import { cleanUp } from '@/lib/site/clean-up';
import { config, publicUrl, setConfig } from '@/lib/site/config';
import { closeSite } from '@/lib/site/open';
import { rerenderStored } from '@/lib/site/rerender';
import { addSampleIfEmpty } from '@/lib/site/sample';
import { siteSecret } from '@/lib/site/secret';
import { HOUR } from '@/lib/time';
import { attempt } from '@/lib/use-case';
import { deliverWebhooks } from '@/lib/webhooks/deliver';
import { createHandler } from './handler';
import { LiveStreams } from './live-streams';
import { repeat } from './repeat';
import { waitForSite } from './wait-for-site';

const OUTBOX_POLL_MS = 500;
const RERENDER_POLL_MS = 3_000;
const SHUTDOWN_GRACE_MS = 20_000;
/** Longer than proxies keep an idle connection, so that the proxy is always the one to close it. */
const KEEP_ALIVE_MS = 75_000;

export async function serve(isDevelopment: boolean): Promise<void> {
  await waitForSite();
  const { DATABASE_URL, THICKET_DATA_DIR } = config();
  console.log(`The site's data is in ${DATABASE_URL ? 'the database that DATABASE_URL names' : THICKET_DATA_DIR}.`);
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: HOUR / 4 });
  const drain = drainerOf(server);
  const streams = new LiveStreams();
  const ready = Promise.resolve().then(async () => {
    await listen(server);
    await siteSecret();
    await addSampleIfEmpty();
    return createHandler(streams, isDevelopment);
  });
  let handle: Awaited<typeof ready> = (request, response) => void ready.then((next) => next(request, response));
  server.on('request', (request, response) => handle(request, response));
  handle = await ready;

  if (!isDevelopment) logConsole();
  const stopping = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  const chores = [
    repeat('clean-up', HOUR / 6, cleanUp),
    repeat('webhooks', OUTBOX_POLL_MS, deliverWebhooks),
    repeat('rendering anew', RERENDER_POLL_MS, rerenderStored),
  ];
  if (sendsMail()) chores.push(repeat('mail', OUTBOX_POLL_MS, deliverMail));
  // A site on a read-only disk still starts, for reading.
  const setup = await attempt(offerSetupLink);
  const { THICKET_HOST, PORT } = config();
  const invitation =
    setup.ok && setup.value ? `\nCreate the first admin with this one-time link:\n\n  ${setup.value}\n` : '';
  console.log(`Thicket is serving ${publicUrl()} (listening on ${THICKET_HOST}:${PORT}).${invitation}`);

  await stopping;
  logger.info({}, 'finishing the requests in flight');
  setTimeout(() => process.exit(1), SHUTDOWN_GRACE_MS).unref();
  streams.close();
  await Promise.all([isDevelopment || drain(), ...chores.map((stop) => stop())]);
  await closeSite();
  process.exit(0);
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
  // With PORT=0 the system has only now chosen one.
  setConfig({ ...config(), PORT: (server.address() as AddressInfo).port });
}

/** Returns a function that stops accepting, and resolves when the requests in flight have been answered. */
function drainerOf(server: Server): () => Promise<void> {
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

/** Next reports errors on the console. They join the structured log. */
function logConsole(): void {
  for (const level of ['error', 'warn'] as const) {
    console[level] = (...parts: unknown[]): void => {
      const err = parts.find((part) => part instanceof Error);
      logger[level]({ err }, format(...parts.filter((part) => !(part instanceof Error))));
    };
  }
}
