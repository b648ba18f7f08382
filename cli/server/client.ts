// Who is asking, and at which address. Only a trusted proxy's word counts.
import type { IncomingMessage } from 'node:http';
import { isIPv6 } from 'node:net';
import proxyAddr from 'proxy-addr';
import { config } from '@/lib/site/config';

/** What limits count by. An IPv6 client owns a whole /64, so that is its address. */
export function clientIp(request: IncomingMessage): string {
  const address = (proxyAddr(request, config().THICKET_TRUST_PROXY) ?? '').replace(/^::ffff:(?=\d+\.)/i, '');
  if (!isIPv6(address)) return address;
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  const prefix = groups.slice(0, 4).map((group) => parseInt(group, 16).toString(16));
  return `${prefix.join(':')}::/64`;
}

function forwarded(request: IncomingMessage, name: string): string | undefined {
  if (!config().THICKET_TRUST_PROXY(request.socket.remoteAddress ?? '', 0)) return undefined;
  return request.headers[name]?.toString().split(',')[0]?.trim();
}

/** The hosts that a form of ours can have been loaded from. */
export function ownHosts(request: IncomingMessage): string[] {
  const { THICKET_URL } = config();
  const hosts = [
    THICKET_URL && new URL(THICKET_URL).host,
    forwarded(request, 'x-forwarded-host'),
    request.headers.host,
  ];
  return hosts.flatMap((host) => host || []);
}

/** Replaces whatever the client claimed with what Next and next-auth may believe. */
export function setForwardedHeaders(request: IncomingMessage, address: string): void {
  const { headers } = request;
  const isSecure = config().THICKET_URL?.startsWith('https:') ?? forwarded(request, 'x-forwarded-proto') === 'https';
  const hosts = ownHosts(request);
  headers['x-forwarded-host'] = hosts.find((host) => headers.origin?.endsWith(`//${host}`)) ?? hosts[0];
  headers['x-forwarded-proto'] = isSecure ? 'https' : 'http';
  headers['x-forwarded-for'] = address;
  delete headers['x-forwarded-port'];
}
