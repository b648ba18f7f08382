import type { IncomingMessage } from 'node:http';
import { expect, test } from 'vitest';
import { parseConfig, setConfig } from '@/lib/core/config/config';
import { clientIp } from './client';

function ipOf(remoteAddress: string | undefined, forwardedFor?: string) {
  setConfig(parseConfig({ THICKET_TRUST_PROXY: 'loopback' }));
  return clientIp({ socket: { remoteAddress }, headers: { 'x-forwarded-for': forwardedFor } } as IncomingMessage);
}

test.each([
  ['192.0.2.7', '192.0.2.7'],
  ['::ffff:192.0.2.7', '192.0.2.7'],
  ['::FFFF:c000:207', '192.0.2.7'],
  ['2001:db8:1:2:3:4:5:6', '2001:db8:1:2::/64'],
  ['2001:0DB8::7', '2001:db8:0:0::/64'],
  ['2001:db8::3:4:5:192.0.2.7', '2001:db8:0:3::/64'],
  ['fe80::1%eth0', 'fe80:0:0:0::/64'],
  ['fe80::1%br-lan.10', 'fe80:0:0:0::/64'],
  ['::1', '0:0:0:0::/64'],
  [undefined, ''],
])('a client at %s is counted as “%s”', (ip, key) => {
  expect(ipOf(ip)).toBe(key);
});

test('only a trusted proxy can name the client, and what is no IP passes unchanged', () => {
  expect(ipOf('127.0.0.1', '2001:db8::7')).toBe('2001:db8:0:0::/64');
  expect(ipOf('127.0.0.1', 'unknown')).toBe('unknown');
  expect(ipOf('192.0.2.7', '2001:db8::7')).toBe('192.0.2.7');
});

test.each([
  ['203.0.113.7:51234', '203.0.113.7'],
  ['::ffff:203.0.113.7:51234', '203.0.113.7'],
  ['[::ffff:203.0.113.7]:51234', '203.0.113.7'],
  ['[2001:db8:1:2::7]:51234', '2001:db8:1:2::/64'],
  ['[2001:db8:1:2::7]', '2001:db8:1:2::/64'],
  ['2001:db8:1:2::7:443', '2001:db8:1:2::/64'],
  ['198.51.100.1:1, 203.0.113.7:51234, 127.0.0.2:8080, [::1]:8080', '203.0.113.7'],
])('a port in the forwarded “%s” is ignored, for the client and for the proxies', (header, key) => {
  expect(ipOf('127.0.0.1', header)).toBe(key);
});
