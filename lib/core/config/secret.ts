import { createHmac, timingSafeEqual } from 'node:crypto';
import { reader, transaction } from '@/db/engine/connection';
import { findSecret, insertSecretIfAbsent } from '@/db/queries/site/settings';
import { newToken } from '../runtime/token';

/**
 * The secret key for cookies and signed links. It is generated on first use and stored in the database, so it needs no
 * setting.
 */
export async function siteSecret(): Promise<string> {
  return (
    (await findSecret(reader(), 'session')) ?? transaction((tx) => insertSecretIfAbsent(tx, 'session', newToken()))
  );
}

/**
 * Signs `statement` with the site's secret. Start the statement with its purpose, so that a signature cannot be reused
 * for another.
 */
export async function signature(statement: string): Promise<string> {
  return createHmac('sha256', await siteSecret())
    .update(statement)
    .digest('base64url');
}

export async function isSigned(statement: string, given: string): Promise<boolean> {
  const [expected, actual] = [Buffer.from(await signature(statement)), Buffer.from(given)];
  return expected.length === actual.length && timingSafeEqual(expected, actual);
}
