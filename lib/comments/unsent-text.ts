// Stores a comment while its writer signs in. A token in the URL retrieves it, so it survives sign-up, OAuth and mailed
// links, even without JavaScript or in another browser. It only refills the form, and is never posted automatically.
import { reader } from '@/db/engine/connection';
import { deleteUnsentText, findUnsentText, insertUnsentText } from '@/db/queries/comments/unsent-texts';
import { checkedBody } from '../text/content';
import { consume } from '../core/rate-limits/consume';
import { DAY } from '../core/runtime/time';
import { writeConcurrently, type Result } from '../core/use-case';
import { hashToken, newToken } from '../core/runtime/token';
import { rateLimits } from '../core/rate-limits/table';

/** Returns the token. */
export function saveUnsentText(typed: string, ip: string): Promise<Result<string>> {
  return writeConcurrently(async (tx) => {
    const [body, token] = [checkedBody(typed), newToken()];
    await consume(tx, rateLimits.unsentText(ip));
    await insertUnsentText(tx, { tokenHash: hashToken(token), body, expiresAt: Date.now() + DAY });
    return token;
  });
}

export async function loadUnsentText(token: string): Promise<string | undefined> {
  return token ? findUnsentText(reader(), hashToken(token), Date.now()) : undefined;
}

export async function discardUnsentText(token: string): Promise<void> {
  if (token) await writeConcurrently((tx) => deleteUnsentText(tx, hashToken(token)));
}
