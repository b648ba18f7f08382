import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { alternate } from '../statistics';
import { ENCODINGS, type Page } from './fetch-page';

const CONNECTIONS = 16;
const BURST_MS = 1_500;

/** It reads its body from standard input, and prints its port. */
const BARE_SERVER = `
  const body = require('node:fs').readFileSync(0);
  const headers = JSON.parse(process.argv[1]);
  const server = require('node:http').createServer((request, response) => response.writeHead(200, headers).end(body));
  server.listen(0, '127.0.0.1', () => console.log(server.address().port));`;

/** Requests a second, with a client that does little but count bytes, so that the server is what is measured. */
async function rate(url: string, page: Page): Promise<number> {
  const { hostname, port, host, pathname, search } = new URL(url);
  const request = `GET ${pathname}${search} HTTP/1.1\r\nHost: ${host}\r\nAccept-Encoding: ${ENCODINGS}\r\n\r\n`;
  const started = performance.now();
  let answered = 0;

  function connection(resolve: () => void, reject: (error: Error) => void): void {
    const buffer = Buffer.allocUnsafe(1 << 20);
    let due = 0;
    function callback(size: number): boolean {
      if (due === 0) {
        const head = buffer.toString('latin1', 0, buffer.subarray(0, size).indexOf('\r\n\r\n') + 4);
        const length = Number(/content-length: (\d+)/i.exec(head)?.[1]);
        // A new render has a new nonce, and so compresses to a slightly different size.
        const isThePage = head.startsWith('HTTP/1.1 200') && Math.abs(length / page.wire.length - 1) < 0.15;
        if (!isThePage) socket.destroy(new Error(`${url} answered something else:\n${head}`));
        due = head.length + length;
      }
      due -= size;
      if (due > 0) return true;
      answered++;
      if (performance.now() - started < BURST_MS) socket.write(request);
      else socket.end(resolve);
      return true;
    }
    const socket = connect({ host: hostname, port: Number(port), noDelay: true, onread: { buffer, callback } });
    socket.on('error', reject).write(request);
  }

  await Promise.all(Array.from({ length: CONNECTIONS }, () => new Promise<void>(connection)));
  return answered / ((performance.now() - started) / 1000);
}

/** Against a bare node:http server that sends the same headers and bytes. */
export async function compareThroughput(url: string, page: Page): Promise<{ ours: number; bare: number }> {
  const bare = spawn(process.execPath, ['--input-type=commonjs', '-e', BARE_SERVER, JSON.stringify(page.headers)]);
  bare.stdin.end(page.wire);
  try {
    const bareUrl = `http://127.0.0.1:${Number((await once(bare.stdout, 'data'))[0])}/`;
    return await alternate({ ours: () => rate(url, page), bare: () => rate(bareUrl, page) }, { rounds: 5, warmUp: 1 });
  } finally {
    bare.kill();
  }
}
