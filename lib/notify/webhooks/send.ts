// Sends one request, signed as https://www.standardwebhooks.com specifies.
import { createHmac, randomBytes } from 'node:crypto';
import type { LookupAddress } from 'node:dns';
import http from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import type { WebhookRow } from '@/db/queries/notify/webhooks';
import { inEnglish } from '@/lib/core/language/scope';
import { t } from '@/lib/core/language/translate';
import { allowedAddresses, privateNetworkMessage } from './destination';
import { bodyIn } from './formats';
import type { Payload } from './payload';

const SECRET_PREFIX = 'whsec_';
const TIMEOUT_MS = 15_000;

export function newSecret(): string {
  return SECRET_PREFIX + randomBytes(32).toString('base64');
}

function signedHeaders(secret: string, id: string, body: string): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
  const signature = createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': `v1,${signature}` };
}

/** Resolves to the status. The response body is never read, and a redirect is never followed. */
function post(
  url: URL,
  addresses: LookupAddress[],
  headers: object,
  body: string,
  signal: AbortSignal,
): Promise<number> {
  const lookup: LookupFunction = (_host, _options, done) => done(null, addresses);
  const options = {
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/json', 'user-agent': 'Thicket' },
    // These options open a new connection, which asks `lookup` for all the addresses.
    ...{ agent: false, autoSelectFamily: true, lookup, signal },
  };
  return new Promise((resolve, reject) => {
    (url.protocol === 'https:' ? https : http)
      .request(url, options, (response) => {
        resolve(response.statusCode ?? 0);
        response.destroy();
      })
      .on('error', reject)
      .end(body);
  });
}

/** Resolves to the cause of a failure, or to undefined on success. The cause never includes the URL, which is secret. */
export async function send(
  webhook: WebhookRow,
  id: string,
  payload: Payload,
  stopping?: AbortSignal,
): Promise<string | undefined> {
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  try {
    const url = new URL(webhook.url);
    const addresses = await allowedAddresses(url);
    if (!addresses) return privateNetworkMessage();
    const body = JSON.stringify(inEnglish(() => bodyIn(webhook.format, payload)));
    const signal = stopping ? AbortSignal.any([timeout, stopping]) : timeout;
    const status = await post(url, addresses, signedHeaders(webhook.secret, id, body), body, signal);
    if (status >= 200 && status < 300) return undefined;
    return status >= 300 && status < 400
      ? t('The receiver answered {httpStatus}. Redirects are not followed, so give the final URL.', {
          httpStatus: status,
        })
      : t('The receiver answered {httpStatus}.', { httpStatus: status });
  } catch (error) {
    if (timeout.aborted)
      return t('The receiver did not answer within {seconds, plural, one {# second} other {# seconds}}.', {
        seconds: TIMEOUT_MS / 1000,
      });
    const errorCode = (error as NodeJS.ErrnoException).code;
    return errorCode
      ? t('The receiver could not be reached ({errorCode}).', { errorCode })
      : t('The receiver could not be reached (unknown cause).');
  }
}
