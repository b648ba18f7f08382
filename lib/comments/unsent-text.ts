// A comment that was sent by someone who must sign in first. A token in the URL finds it again, so it survives sign-up,
// a provider and a mailed link, without JavaScript and in another browser. It is only ever put back into a form.
import { reader } from '@/db/engine/connection';
import { deleteKeptText, findKeptText, insertKeptText } from '@/db/queries/comments/unsent-texts';
import { checkedBody } from '../text/content';
import { t } from '../core/language/translate';
import { spend } from '../core/rate-limit';
import { DAY, HOUR } from '../core/runtime/time';
import { writeConcurrently, type Result } from '../core/use-case';
import { hashToken, newToken } from '../core/runtime/token';

const TEXTS_PER_HOUR = 60;

/** Returns the token. */
export function keepText(typed: string, ip: string): Promise<Result<string>> {
  return writeConcurrently(async (tx) => {
    const [body, token] = [checkedBody(typed), newToken()];
    const description = t(
      'The limit is {most, plural, one {# comment} other {# comments}} an hour from one IP address before signing in.',
      { most: TEXTS_PER_HOUR },
    );
    await spend(tx, { key: `kept text ${ip}`, most: TEXTS_PER_HOUR, windowMs: HOUR, description });
    await insertKeptText(tx, { tokenHash: hashToken(token), body, expiresAt: Date.now() + DAY });
    return token;
  });
}

export async function loadKeptText(token: string): Promise<string | undefined> {
  return token ? findKeptText(reader(), hashToken(token), Date.now()) : undefined;
}

export async function discardKeptText(token: string): Promise<void> {
  if (token) await writeConcurrently((tx) => deleteKeptText(tx, hashToken(token)));
}
