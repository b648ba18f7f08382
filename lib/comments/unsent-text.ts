// A comment that was sent by someone who must sign in first. A token in the URL finds it again, so it survives sign-up,
// a provider and a mailed link, without JavaScript and in another browser. It is only ever put back into a form.
import { reader } from '@/db/engine/connection';
import { deleteUnsentText, findUnsentText, insertUnsentText } from '@/db/queries/comments/unsent-texts';
import { checkedBody } from '../text/content';
import { t } from '../core/language/translate';
import { consume } from '../core/rate-limit';
import { DAY, HOUR } from '../core/runtime/time';
import { writeConcurrently, type Result } from '../core/use-case';
import { hashToken, newToken } from '../core/runtime/token';

const TEXTS_PER_HOUR = 60;

/** Returns the token. */
export function saveUnsentText(typed: string, ip: string): Promise<Result<string>> {
  return writeConcurrently(async (tx) => {
    const [body, token] = [checkedBody(typed), newToken()];
    const description = t(
      'The limit is {max, plural, one {# comment} other {# comments}} an hour from one IP address before signing in.',
      { max: TEXTS_PER_HOUR },
    );
    await consume(tx, { key: `kept text ${ip}`, max: TEXTS_PER_HOUR, windowMs: HOUR, description });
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
