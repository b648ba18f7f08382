import type { IncomingMessage } from 'node:http';
import { expect, test } from 'vitest';
import { acceptedEncoding } from './send';

test.each([
  ['gzip, deflate, br, zstd', 'br'],
  ['gzip, deflate', 'gzip'],
  ['identity, gzip', 'gzip'],
  ['GZIP', 'gzip'],
  ['*', 'br'],
  ['br;q=0, *', 'gzip'],
  ['br ; q=0.000, gzip;q=0.001', 'gzip'],
  ['br;q=0.5, gzip', 'gzip'],
  ['gzip;q=0.5, br;q=0.5', 'br'],
  ['x-br, deflate', 'identity'],
  ['*;q=0', 'identity'],
  [';;,="', 'identity'],
  ['', 'identity'],
  [undefined, 'identity'],
])('a client that accepts “%s” gets %s, also when it asks again', (header, encoding) => {
  const request = { headers: { 'accept-encoding': header } } as IncomingMessage;
  expect([acceptedEncoding(request), acceptedEncoding(request)]).toEqual([encoding, encoding]);
});
