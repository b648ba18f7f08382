import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { get, type ClientRequest, type IncomingMessage } from 'node:http';
import { timeOf } from './fetch-page';
import type { Site } from './site';

export const STREAMS = 1_000;
const STREAMS_PER_IP = 20;

/** Opens live streams and reads every thread, half of them signed in. Returns the server's resident size in MB. */
export async function memoryAfterBrowsing(
  { server, cookie }: Site,
  paths: string[],
  comments: number,
): Promise<number> {
  const streams: ClientRequest[] = [];
  try {
    for (const [index, path] of paths.slice(0, STREAMS).entries()) {
      // Streams are capped per IP, and all of 127.0.0.0/8 is loopback.
      const localAddress = `127.0.0.${2 + Math.floor(index / STREAMS_PER_IP)}`;
      const stream = get(`${server.url}/live?posts=${path.split('/').at(-1)}`, { localAddress, agent: false });
      streams.push(stream);
      const [response] = (await once(stream, 'response')) as [IncomingMessage];
      if (response.resume().statusCode !== 200) throw new Error(`A live stream was answered ${response.statusCode}.`);
    }
    for (const [index, path] of paths.entries())
      await timeOf(server.url + path, { comments, cookie: index % 2 ? cookie : '' });
    if (streams.some((stream) => stream.socket?.destroyed)) throw new Error('A live stream was closed.');
    return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid)])) / 1024;
  } finally {
    for (const stream of streams) stream.destroy();
  }
}
