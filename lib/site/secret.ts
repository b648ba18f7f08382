import { reader, transaction } from '@/db/connection';
import { findSecret, keepSecret } from '@/db/settings';
import { newToken } from '../accounts/token';

/** The key of session cookies. It is made on first use and kept in the database, so it needs no setting. */
export async function siteSecret(): Promise<string> {
  return (await findSecret(reader(), 'session')) ?? transaction((tx) => keepSecret(tx, 'session', newToken()));
}
