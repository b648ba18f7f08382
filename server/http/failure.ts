// What the server answers when something is broken: the health check, and the page for a request that failed.
import type { IncomingMessage } from 'node:http';
import { t } from '@/lib/core/language/translate';
import { outageClause, type Outage } from '@/lib/core/outage';
import { checkDatabase, outageOf, recentOutage } from '@/lib/site/health';
import type { Rendered } from './buffered-response';
import { errorResponse } from './error-response';
import { typedInBody } from './form-fields';

/** Resolves to the cause if the database is down. */
function databaseFault(): Promise<Outage | undefined> {
  return checkDatabase().then(
    () => undefined,
    (error: unknown) => outageOf(error) ?? 'the database does not answer',
  );
}

export async function health(): Promise<Rendered> {
  const fault = await databaseFault();
  const headers = { 'content-type': 'application/json', 'cache-control': 'no-store' };
  const body = JSON.stringify(fault ? { status: 'unavailable', reason: fault } : { status: 'ok' });
  return { status: fault ? 503 : 200, headers, body: Buffer.from(body) };
}

export async function failure(request: IncomingMessage, body?: Buffer): Promise<Rendered> {
  const [fault, typed] = [(await databaseFault()) ?? recentOutage(), body && (await typedInBody(request, body))];
  if (fault) {
    const message = t('The site cannot answer, because {cause}. Try again soon.', { cause: outageClause(fault) });
    return errorResponse(request, 503, message, typed);
  }
  const message = body
    ? t('The site could not do that. The form may be from before an upgrade: load it again.')
    : t('The site could not do that. The cause is in the server’s log.');
  return errorResponse(request, 500, message, typed);
}
