import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { createApiToken } from '@/lib/auth/api-tokens';
import { startServer } from '@/test/server';
import { addMember, ok, siteEnvironment, withEmptySite } from '@/test/site';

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
