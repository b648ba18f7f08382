import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { alternate } from '../statistics';
import type { Subject } from './cases';
import { commentIdsIn, ENCODINGS, fetchPage, timeOf, type Page } from './fetch-page';

const CONNECTIONS = 16;
const BURST_MS = 1_500;
const BURSTS = { rounds: 5, warmUp: 1 };
/** A chunked response ends with this. */
const LAST_CHUNK = '\r\n0\r\n\r\n';

/** This server reads its response body from standard input, and prints its port. */
const BARE_SERVER = `
  const body = require('node:fs').readFileSync(0);
  const headers = JSON.parse(process.argv[1]);
  const server = require('node:http').createServer((request, response) => response.writeHead(200, headers).end(body));
  server.listen(0, '127.0.0.1', () => console.log(server.address().port));`;

/** Returns requests a second. The client only counts bytes, so that the server is the bottleneck. */
export async function rate(url: string, page: Page, { cookie = '', burstMs = BURST_MS } = {}): Promise<number> {
  const { hostname, port, host, pathname, search } = new URL(url);
  const headers = [`Host: ${host}`, `Accept-Encoding: ${ENCODINGS}`, ...(cookie ? [`Cookie: ${cookie}`] : [])];
  const request = `GET ${pathname}${search} HTTP/1.1\r\n${headers.join('\r\n')}\r\n\r\n`;
  const started = performance.now();
  let answered = 0;

  function connection(resolve: () => void, reject: (error: Error) => void): void {
    const buffer = Buffer.allocUnsafe(1 << 20);
    let head = '';
    let received = 0;
    let tail = '';
    function callback(size: number): boolean {
      if (received === 0) head = buffer.toString('latin1', 0, buffer.subarray(0, size).indexOf('\r\n\r\n') + 4);
      received += size;
      const length = received - head.length;
      const declared = /content-length: (\d+)/i.exec(head)?.[1];
      if (declared) {
        if (length < Number(declared)) return true;
      } else {
        tail = (tail + buffer.toString('latin1', Math.max(0, size - LAST_CHUNK.length), size)).slice(
          -LAST_CHUNK.length,
        );
        if (tail !== LAST_CHUNK) return true;
      }
      // A new render may compress to a slightly different size.
      if (!head.startsWith('HTTP/1.1 200') || Math.abs(length / page.wire.length - 1) > 0.15) {
        socket.destroy(new Error(`${url} answered something else, of ${length} bytes:\n${head}`));
        return false;
      }
      received = 0;
      answered++;
      if (performance.now() - started < burstMs) socket.write(request);
      else socket.end(resolve);
      return true;
    }
    const socket = connect({ host: hostname, port: Number(port), noDelay: true, onread: { buffer, callback } });
    socket.on('error', reject).write(request);
  }

  await Promise.all(Array.from({ length: CONNECTIONS }, () => new Promise<void>(connection)));
  return answered / ((performance.now() - started) / 1000);
}

/** Compares an embed with its post's own page. Throws unless both hold the same comments. */
export async function compareEmbedThroughput(
  embedUrl: string,
  postUrl: string,
): Promise<{ embed: number; post: number }> {
  const [embed, post] = [await fetchPage(embedUrl), await fetchPage(postUrl)];
  const [embedIds, postIds] = [embed, post].map(({ html }) => commentIdsIn(html).join());
  if (!embedIds || embedIds !== postIds) throw new Error(`${embedUrl} does not hold the comments of ${postUrl}.`);
  return alternate({ embed: () => rate(embedUrl, embed), post: () => rate(postUrl, post) }, BURSTS);
}

/** Compares two sites on the big thread's first page. Signed-in requests are far slower, so the bursts are longer. */
export async function compareSignedInThroughput(
  sites: Record<'one' | 'two', Subject>,
): Promise<Record<'one' | 'two', number>> {
  async function sampler({ site: { server, cookie }, path }: Subject): Promise<() => Promise<number>> {
    const url = server.url + path;
    await timeOf(url, { comments: 1, cookie });
    const page = await fetchPage(url, cookie);
    return () => rate(url, page, { cookie, burstMs: 3 * BURST_MS });
  }
  return alternate({ one: await sampler(sites.one), two: await sampler(sites.two) }, { rounds: 5, warmUp: 3 });
}

/** Compares a page with a bare node:http server that sends the same headers and bytes. */
export async function compareThroughput(url: string, page: Page): Promise<{ ours: number; bare: number }> {
  const bare = spawn(process.execPath, ['--input-type=commonjs', '-e', BARE_SERVER, JSON.stringify(page.headers)]);
  bare.stdin.end(page.wire);
  try {
    const bareUrl = `http://127.0.0.1:${Number((await once(bare.stdout, 'data'))[0])}/`;
    return await alternate({ ours: () => rate(url, page), bare: () => rate(bareUrl, page) }, BURSTS);
  } finally {
    bare.kill();
  }
}
