import { headers } from 'next/headers';
import { config } from '@/lib/core/config/config';

/** The origin that passkeys are tied to. Without THICKET_URL, it is the one that the browser has asked for. */
export async function siteOrigin(): Promise<string> {
  const [{ THICKET_URL }, sent] = [config(), await headers()];
  return THICKET_URL
    ? new URL(THICKET_URL).origin
    : `${sent.get('x-forwarded-proto')}://${sent.get('x-forwarded-host')}`;
}
