// Many requests at once, on bare sockets, so that sending them takes little of the machine's time.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { Worker } from 'node:worker_threads';
import { ENCODINGS } from '../pages/fetch-page';

/** All of 127.0.0.0/8 is loopback, so each client can have an IP of its own. */
export function loopbackIp(index: number): string {
  return `127.1.${Math.floor(index / 250) % 250}.${1 + (index % 250)}`;
}

interface RawRequest {
  method?: string;
  headers?: Record<string, string | number>;
  localAddress?: string;
}

/** Sends a request's head on a connection of its own. */
export function sendHead(url: string, { method = 'GET', headers, localAddress }: RawRequest): Socket {
  const { hostname, port, host, pathname, search } = new URL(url);
  const all = Object.entries({ host, 'accept-encoding': ENCODINGS, connection: 'close', ...headers });
  const socket = connect({ host: hostname, port: Number(port), localAddress }).on('error', () => undefined);
  socket.write(
    `${method} ${pathname}${search} HTTP/1.1\r\n${all.map((pair) => `${pair.join(': ')}\r\n`).join('')}\r\n`,
  );
  return socket;
}

/** Resolves when the connection closes, to 0 if no response came. */
export function statusOf(socket: Socket): Promise<number> {
  let status = 0;
  socket.once('data', (head: Buffer) => (status = Number(head.toString('latin1', 9, 12))));
  return new Promise((resolve) => socket.once('close', () => resolve(status)));
}

/** Two readers ask again and again, one on an open connection and one on new ones. A message stops them. */
const READERS = `
  const { parentPort, workerData: { url, encodings } } = require('node:worker_threads');
  const { Agent, get } = require('node:http');
  const { setTimeout: sleep } = require('node:timers/promises');
  let [longest, isStopped] = [0, false];
  const load = (agent) => new Promise((resolve, reject) =>
    get(url, { agent, headers: { 'accept-encoding': encodings } }, (response) =>
      response.statusCode === 200 ? response.resume().on('end', resolve) : reject(new Error('Status ' + response.statusCode)),
    ).on('error', reject));
  async function read(agent) {
    while (!isStopped) {
      const started = performance.now();
      await load(agent);
      longest = Math.max(longest, performance.now() - started);
      await sleep(5);
    }
  }
  (async () => {
    const agents = [new Agent({ keepAlive: true }), new Agent()];
    for (let round = 0; round < 20; round++) for (const agent of agents) await load(agent);
    parentPort.once('message', () => (isStopped = true)).postMessage('ready');
    await Promise.all(agents.map(read));
    parentPort.postMessage(longest);
  })();`;

/** The longest that a signed-out reader waits for `url` during `work`. The readers have a thread, so `work` cannot delay them. */
export async function longestWaitDuring(url: string, work: () => Promise<void>): Promise<number> {
  const readers = new Worker(READERS, { eval: true, workerData: { url, encodings: ENCODINGS } });
  try {
    await once(readers, 'message');
    const longest = once(readers, 'message');
    await work();
    readers.postMessage('stop');
    return (await longest)[0];
  } finally {
    await readers.terminate();
  }
}
