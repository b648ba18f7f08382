// Sends one request, signed as https://www.standardwebhooks.com specifies.
import { createHmac, randomBytes } from 'node:crypto';
import type { LookupAddress } from 'node:dns';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import type { WebhookRow } from '@/db/queries/notify/webhooks';
import { inEnglish } from '@/lib/core/language/scope';
import { t } from '@/lib/core/language/translate';
import { allowedAddresses, privateNetworkMessage } from './destination';
import { bodyIn } from './formats';
import { retryAfterMs } from './pause';
import type { Payload } from './payload';

const SECRET_PREFIX = 'whsec_';
const TIMEOUT_MS = 15_000;

export interface Failure {
  /** It never includes the URL, which is secret. */
  cause: string;
  /** The HTTP status, if the receiver answered. */
  status?: number;
  retryAfterMs?: number;
}

export function newSecret(): string {
  return SECRET_PREFIX + randomBytes(32).toString('base64');
}

function signedHeaders(secret: string, id: string, body: string): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
  const signature = createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': `v1,${signature}` };
}

/** The response body is never read, and a redirect is never followed. */
function post(
  url: URL,
  addresses: LookupAddress[],
  headers: object,
  body: string,
  signal: AbortSignal,
): Promise<IncomingMessage> {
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
        resolve(response);
        response.destroy();
      })
      .on('error', reject)
      .end(body);
  });
}

/** Resolves to undefined on success. */
export async function send(
  webhook: WebhookRow,
  id: string,
  payload: Payload,
  stopping?: AbortSignal,
): Promise<Failure | undefined> {
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  try {
    const url = new URL(webhook.url);
    const addresses = await allowedAddresses(url);
    if (!addresses) return { cause: privateNetworkMessage() };
    const body = JSON.stringify(inEnglish(() => bodyIn(webhook.format, payload)));
    const signal = stopping ? AbortSignal.any([timeout, stopping]) : timeout;
    const response = await post(url, addresses, signedHeaders(webhook.secret, id, body), body, signal);
    const status = response.statusCode ?? 0;
    if (status >= 200 && status < 300) return undefined;
    return { cause: describeStatus(status), status, retryAfterMs: retryAfterMs(response.headers['retry-after']) };
  } catch (error) {
    return { cause: timeout.aborted ? describeTimeout() : describeError(error as NodeJS.ErrnoException) };
  }
}

function describeStatus(httpStatus: number): string {
  return httpStatus >= 300 && httpStatus < 400
    ? t('The receiver answered {httpStatus}. Redirects are not followed, so give the final URL.', { httpStatus })
    : t('The receiver answered {httpStatus}.', { httpStatus });
}

function describeTimeout(): string {
  return t('The receiver did not answer within {seconds, plural, one {# second} other {# seconds}}.', {
    seconds: TIMEOUT_MS / 1000,
  });
}

function describeError({ code: errorCode }: NodeJS.ErrnoException): string {
  return errorCode
    ? t('The receiver could not be reached ({errorCode}).', { errorCode })
    : t('The receiver could not be reached (unknown cause).');
}
