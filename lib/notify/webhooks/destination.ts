// Keeps webhooks off private networks, where an admin's URL could otherwise reach services that trust this server.
import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import ipaddr from 'ipaddr.js';
import { t } from '@/lib/core/language/translate';
import { config } from '@/lib/core/config/config';

export function privateNetworkMessage(): string {
  return t('The URL leads to a private network. The operator can allow that with THICKET_PRIVATE_WEBHOOKS=on.');
}

/** Loopback, link-local and reserved ranges are not public, nor is an IPv4 inside an IPv6 unless it is public itself. */
export function isPublicIp(ip: string): boolean {
  const parsed = ipaddr.process(ip);
  // ipaddr.js has no name for the unassigned parts of IPv6. Public addresses are all in 2000::/3.
  const isAssigned = !(parsed instanceof ipaddr.IPv6) || parsed.match(ipaddr.IPv6.parseCIDR('2000::/3'));
  return isAssigned && parsed.range() === 'unicast';
}

function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

function mayReach(ip: string): boolean {
  return config().THICKET_PRIVATE_WEBHOOKS || isPublicIp(ip);
}

/** Whether the URL's host is `localhost` or a literal IP that may not be reached. It makes no DNS lookup. */
export function hasForbiddenIp(url: URL): boolean {
  const host = hostOf(url) === 'localhost' ? '127.0.0.1' : hostOf(url);
  return ipaddr.isValid(host) && !mayReach(host);
}

/**
 * The host's IPs, or undefined if any of them may not be reached. Connect to exactly these, because a second DNS
 * lookup could return others.
 */
export async function allowedAddresses(url: URL): Promise<LookupAddress[] | undefined> {
  const addresses = await lookup(hostOf(url), { all: true });
  return addresses.every(({ address }) => mayReach(address)) ? addresses : undefined;
}
