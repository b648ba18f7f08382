// The client's IP, and the host and scheme that it asked for. Forwarded headers count only from a trusted proxy.
import type { IncomingMessage } from 'node:http';
import ipaddr from 'ipaddr.js';
import proxyAddr from 'proxy-addr';
import { config } from '@/lib/core/config/config';

/** Some proxies, such as Azure's gateway, write `203.0.113.7:51234` or `[2001:db8::7]:51234`. */
function withoutPort(address: string): string {
  return address.replace(/^(?:\[(.+)\](?::\d+)?|([^:]+|::ffff:[\d.]{7,}):\d+)$/i, '$1$2');
}

/** The key that rate limits count by: an IPv4, or the /64 of an IPv6, because one client owns all of that. */
export function clientIp(request: IncomingMessage): string {
  const isTrusted = (address = '', hop: number): boolean => config().THICKET_TRUST_PROXY(withoutPort(address), hop);
  // A link-local IPv6 ends in its interface, whose name ipaddr.js may not accept.
  const ip = withoutPort(proxyAddr(request, isTrusted) ?? '').replace(/%.*/, '');
  if (!ipaddr.IPv6.isValid(ip)) return ip;
  const parsed = ipaddr.IPv6.parse(ip);
  if (parsed.isIPv4MappedAddress()) return parsed.toIPv4Address().toString();
  const prefix = parsed.parts.slice(0, 4).map((part) => part.toString(16));
  return `${prefix.join(':')}::/64`;
}

function forwarded(request: IncomingMessage, name: string): string | undefined {
  if (!config().THICKET_TRUST_PROXY(request.socket.remoteAddress ?? '', 0)) return undefined;
  return request.headers[name]?.toString().split(',')[0]?.trim();
}

/** The hosts that our own forms may come from. */
export function ownHosts(request: IncomingMessage): string[] {
  const { THICKET_URL } = config();
  const hosts = [
    THICKET_URL && new URL(THICKET_URL).host,
    forwarded(request, 'x-forwarded-host'),
    request.headers.host,
  ];
  return hosts.flatMap((host) => host || []);
}

/** Overwrites the client's forwarded headers with checked values, because Next and next-auth trust them. */
export function setForwardedHeaders(request: IncomingMessage, ip: string): void {
  const { headers } = request;
  const isSecure = config().THICKET_URL?.startsWith('https:') ?? forwarded(request, 'x-forwarded-proto') === 'https';
  const hosts = ownHosts(request);
  headers['x-forwarded-host'] = hosts.find((host) => headers.origin?.endsWith(`//${host}`)) ?? hosts[0];
  headers['x-forwarded-proto'] = isSecure ? 'https' : 'http';
  headers['x-forwarded-for'] = ip;
  delete headers['x-forwarded-port'];
}
