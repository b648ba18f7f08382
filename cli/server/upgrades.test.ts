import { once } from 'node:events';
import { Agent, createServer, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { createApiToken } from '@/lib/accounts/api-tokens';
import { startServer } from '@/test/server';
import { addMember, ok, siteEnvironment, withEmptySite } from '@/test/site';
import { upgradesOf } from './upgrades';

withEmptySite();

/** What `curl --http2` sends. */
const H2C = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': 'AAMAAABkAAQCAAAAAAIAAAAA' };

async function send(url: string, options: object, body?: string) {
  const sent = request(url, { ...options, method: body ? 'POST' : 'GET', signal: AbortSignal.timeout(30_000) });
  const [response] = await once(sent.end(body), 'response');
  return { status: response.statusCode, body: await text(response), isReused: sent.reusedSocket };
}

test('an Upgrade header is ignored on GET and POST, and its connection does not hold up a shutdown', async () => {
  const server = await startServer(siteEnvironment());
  onTestFinished(async () => void (await server.stop('SIGKILL')));
  const token = ok(await createApiToken(await addMember('Ann'), 'tests'));
  const options = { agent: new Agent({ keepAlive: true }), headers: { ...H2C, authorization: `Bearer ${token}` } };
  // Next starts to listen for upgrades at its first request.
  await fetch(`${server.url}/login`);
  expect(await send(`${server.url}/posts/1`, options)).toMatchObject({ status: 200 });
  const body = 'word '.repeat(40_000).trim();
  const posted = await send(`${server.url}/api/v1/posts`, options, JSON.stringify({ title: 'Sent whole', body }));
  expect([posted.status, posted.isReused, JSON.parse(posted.body).body === body]).toEqual([201, true, true]);
  // A shutdown that has to be forced exits with 1.
  expect(await server.stop()).toBe(0);
});

test('in development, Next gets its WebSocket and any other upgrade is an ordinary request', async () => {
  const server = createServer(async (incoming, response) => response.end(`${incoming.method} ${await text(incoming)}`));
  onTestFinished(() => void server.close());
  upgradesOf(server, true).on('upgrade', (_request, socket) => socket.end('HTTP/1.1 418 Reached Next\r\n\r\n'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  expect((await send(`${url}/_next/hmr`, { headers: { connection: 'Upgrade', upgrade: 'websocket' } })).status).toBe(
    418,
  );
  expect((await send(url, { headers: H2C })).body).toBe('GET ');
  expect((await send(url, { headers: H2C }, 'the body')).body).toBe('POST the body');
});
