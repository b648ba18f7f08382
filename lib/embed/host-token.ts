// Signing in with a JWT from a site that has accounts of its own. No message here repeats anything from the token.
import { errors, jwtVerify } from 'jose';
import * as z from 'zod';
import { reader, transaction } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { findIdentity, insertIdentity, lockIdentity } from '@/db/queries/accounts/identities';
import { findMember, insertMember, updateMember } from '@/db/queries/accounts/members';
import { touchSite } from '@/db/queries/posts/versions';
import { emailKey, isEmail } from '../access/identity';
import { freeName, isNameFrom } from '../auth/provider-name';
import { startSession } from '../auth/sessions';
import type { Actor } from '../access/viewer';
import { currentLanguage, t } from '../core/language/translate';
import { config } from '../core/config/config';
import { MINUTE } from '../core/runtime/time';
import { attempt, refuse, type Result } from '../core/use-case';
import { claimOnce } from '../core/rate-limits/claim-once';

const MAX_TOKEN_LENGTH = 4_000;
const MAX_AGE_MS = 10 * MINUTE;
/** The allowed difference between the two servers' clocks. */
const CLOCK_SKEW = MINUTE;

const IDENTIFIER = z.union([z.string().regex(/^[^\0]{1,200}$/), z.int().transform(String)]);

const CLAIMS = z.object({
  sub: IDENTIFIER.optional(),
  id: IDENTIFIER.optional(),
  iss: IDENTIFIER.optional(),
  name: z.string(),
  email: z.string().nullish(),
  email_verified: z.boolean().nullish(),
  exp: z.number(),
});

type Claims = z.infer<typeof CLAIMS> & { issuer: string; subject: string };

function refuseToken(why: string): never {
  refuse('invalid', t('This site’s sign-in token was refused: {cause}.', { cause: why }));
}

/** Verifies the signature. The caller checks the expiry. */
async function signedClaims(token: string): Promise<Claims> {
  const secret =
    config().THICKET_EMBED_SECRET ??
    refuseToken(t('THICKET_EMBED_SECRET is not set', { $context: 'why a token was refused' }));
  if (token.length > MAX_TOKEN_LENGTH) refuseToken(t('it is too long', { $context: 'why a token was refused' }));
  const options = { algorithms: ['HS256'], clockTolerance: CLOCK_SKEW / 1000 };
  const payload = await jwtVerify(token, Buffer.from(secret), options).then(
    (verified) => verified.payload,
    (error: unknown) => {
      // jose reads the claims only once the signature has been verified.
      if (error instanceof errors.JWTExpired) return error.payload;
      if (error instanceof errors.JWTClaimValidationFailed)
        refuseToken(
          t('its claim “{claim}” does not hold', { $context: 'why a token was refused', claim: error.claim }),
        );
      return refuseToken(
        t('it is not a JWT that is signed with HS256 and THICKET_EMBED_SECRET', {
          $context: 'why a token was refused',
        }),
      );
    },
  );
  const parsed = CLAIMS.safeParse(payload);
  if (!parsed.success)
    refuseToken(
      t('its claim “{claim}” is missing or wrong', {
        $context: 'why a token was refused',
        claim: parsed.error.issues[0]?.path.join() ?? '',
      }),
    );
  const { sub, id, iss = '' } = parsed.data;
  // No provider's issuer looks like this, so a token can never name a provider's identity.
  return {
    ...parsed.data,
    issuer: `host:${iss}`,
    subject: sub ?? id ?? refuseToken(t('it has no “sub”', { $context: 'why a token was refused' })),
  };
}

/**
 * Returns a session's token, or undefined if `current` is this user already. That is how a page from the browser's
 * history, whose token is used up, stays signed in.
 */
export function signInWithHostToken(token: string, current: Actor): Promise<Result<string | undefined>> {
  return attempt(async () => {
    const claims = await signedClaims(token);
    const isCurrent =
      current !== null && (await findIdentity(reader(), claims.issuer, claims.subject))?.memberId === current.id;
    const left = claims.exp * 1000 + CLOCK_SKEW - Date.now();
    if (left <= 0)
      return isCurrent
        ? undefined
        : refuseToken(t('it has expired. Load the page again', { $context: 'why a token was refused' }));
    if (left > MAX_AGE_MS + 2 * CLOCK_SKEW)
      refuseToken(
        t('“exp” must be within {minutes, plural, one {# minute} other {# minutes}}', {
          $context: 'why a token was refused',
          minutes: MAX_AGE_MS / MINUTE,
        }),
      );

    return transaction(async (tx) => {
      // A signature has several valid encodings, so the token is identified by its signed part.
      const key = `host token ${token.slice(0, token.lastIndexOf('.'))}`;
      if (!(await claimOnce(tx, key, Math.ceil(left) + CLOCK_SKEW))) {
        return isCurrent
          ? undefined
          : refuseToken(t('it has been used. Load the page again', { $context: 'why a token was refused' }));
      }
      const { memberId, isSignUp } = await accountFor(tx, claims);
      return isCurrent ? undefined : startSession(tx, memberId, 'host', { isSignUp });
    }, 'concurrent');
  });
}

/** Finds or creates the account, and keeps its name and email address as the host has them. */
async function accountFor(
  tx: Tx,
  { issuer, subject, name, email, email_verified }: Claims,
): Promise<{ memberId: number; isSignUp: boolean }> {
  const now = Date.now();
  const known = await lockIdentity(tx, issuer, subject);
  const member =
    (known && (await findMember(tx, known.memberId))) ??
    (await insertMember(tx, {
      kind: 'host',
      ...(await freeName(tx, name)),
      lastLanguage: currentLanguage(),
      createdAt: now,
    }));
  if (!known) await insertIdentity(tx, { issuer, subject, memberId: member.id, createdAt: now });

  const given = emailKey(email ?? '');
  const contactEmail = isEmail(given) && email_verified !== false ? given : null;
  if (contactEmail !== member.contactEmail) {
    await updateMember(tx, member.id, { contactEmail, verifiedAt: contactEmail ? now : null });
  }
  if (!isNameFrom(member.name, name)) {
    await updateMember(tx, member.id, await freeName(tx, name));
    await touchSite(tx);
  }
  return { memberId: member.id, isSignUp: !known };
}
