// What deploy/Caddyfile passes on. e2e/site/behind-a-proxy.spec.ts has the whole site behind it.
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import { request } from 'node:https';
import { json } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parseConfig, setConfig } from '@/lib/core/config/config';
import { MAX_UPLOAD_BYTES } from '@/lib/transfer/uploads/receive';
import { startCaddy } from '@/scripts/caddy.mjs';
import { freePort } from '@/scripts/free-port.mjs';
import { clientIp } from './http/client';

const READER = '127.0.0.2';
const CDN = '127.0.0.3';

const upstream = createServer(async (incoming, response) => {
  let bytes = 0;
  for await (const chunk of incoming) bytes += chunk.length;
  response.end(JSON.stringify({ ip: clientIp(incoming), bytes }));
});
let port: number;
let caddy: Awaited<ReturnType<typeof startCaddy>>;

beforeAll(async () => {
  const upstreamPort = await freePort();
  await once(upstream.listen(upstreamPort, '127.0.0.1'), 'listening');
  port = await freePort();
  caddy = await startCaddy(port, {
    CADDY_UPSTREAM: `127.0.0.1:${upstreamPort}`,
    CADDY_TRUSTED_PROXIES: `2001:db8::/32 ${CDN}/32`,
  });
});

afterAll(async () => {
  await caddy.discard();
  upstream.close();
});

async function send(localAddress: string, headers = {}, body?: Buffer) {
  const options = { method: 'POST', family: 4, localAddress, headers, rejectUnauthorized: false, agent: false };
  const [response] = await once(request(`https://localhost:${port}`, options).end(body), 'response');
  return json(response as IncomingMessage);
}

test('the largest import passes through Caddy', async () => {
  setConfig(parseConfig({}));
  expect(await send('127.0.0.1', {}, Buffer.alloc(MAX_UPLOAD_BYTES))).toMatchObject({ bytes: MAX_UPLOAD_BYTES });
});

// Other systems have only one loopback address.
describe.runIf(process.platform === 'linux')("the reader's IP", () => {
  test.each(['1', '2'])('is not taken from their own header, with THICKET_TRUST_PROXY=%s', async (proxies) => {
    setConfig(parseConfig({ THICKET_TRUST_PROXY: proxies }));
    expect(await send(READER, { 'x-forwarded-for': '192.0.2.9' })).toMatchObject({ ip: READER });
  });

  test('is the one that a trusted CDN added to the header', async () => {
    setConfig(parseConfig({ THICKET_TRUST_PROXY: '2' }));
    expect(await send(CDN, { 'x-forwarded-for': '192.0.2.9, 192.0.2.1' })).toMatchObject({ ip: '192.0.2.1' });
  });
});
