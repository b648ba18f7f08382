// Signing in through a provider: the trip there, and what is made of the answer.
import type { Account, NextAuthConfig, Profile } from 'next-auth';
import GitHub from 'next-auth/providers/github';
import Google from 'next-auth/providers/google';
import { cookies } from 'next/headers';
import { z } from 'zod';
import { signInFromOutside, type Intent, type OutsideIdentity } from '@/lib/accounts/outside';
import { providers, type Provider } from '@/lib/accounts/providers';
import { withQuery } from '@/lib/address';
import { currentRequest } from '@/lib/request';
import { isSigned, signature } from '@/lib/site/secret';
import { currentViewer, sessionToken } from './viewer';

const TRIP_COOKIE = 'thicket.trip';
const TRIP_SECONDS = 15 * 60;

export function authProviders(): NextAuthConfig['providers'] {
  return providers().map(({ id, name, issuer, clientId, clientSecret }) => {
    if (id === 'github') return GitHub({ clientId, clientSecret, checks: ['pkce', 'state'] });
    if (id === 'google') return Google({ clientId, clientSecret, checks: ['pkce', 'state', 'nonce'] });
    // Without `idToken`, the profile comes from the userinfo endpoint: many servers keep the address out of the token.
    const client = clientSecret ? {} : { token_endpoint_auth_method: 'none' };
    return {
      id,
      name,
      issuer,
      clientId,
      clientSecret,
      client,
      type: 'oidc',
      idToken: false,
      checks: ['pkce', 'state', 'nonce'],
    };
  });
}

/** Goes into the link that starts linking, so that no other site can start it on a member's behalf. */
export async function linkingProof(): Promise<string> {
  return signature(`link ${await sessionToken()}`);
}

/** Remembers, for the return from the provider, the query that the trip began with. */
export async function beginTrip(query: string, isSecure: boolean): Promise<void> {
  const options = { httpOnly: true, sameSite: 'lax', secure: isSecure, maxAge: TRIP_SECONDS } as const;
  (await cookies()).set(TRIP_COOKIE, query, options);
}

async function intentOf(trip: URLSearchParams): Promise<Intent | undefined> {
  const [proof, setupToken, viewer] = [trip.get('link'), trip.get('setup'), await currentViewer()];
  if (proof && viewer && (await isSigned(`link ${await sessionToken()}`, proof))) return { linkTo: viewer };
  return setupToken ? { setupToken } : undefined;
}

/** Returns a session's token, or the page that says why not. */
export async function endTrip(
  account: Account,
  profile: Profile = {},
): Promise<{ session: string } | { refusal: string }> {
  const provider = providers().find(({ id }) => id === account.provider);
  if (!provider) throw new Error(`No provider is called ${account.provider}`);
  const trip = new URLSearchParams((await cookies()).get(TRIP_COOKIE)?.value);
  const intent = await intentOf(trip);
  const result = await signInFromOutside(
    await identityOf(provider, account, profile),
    currentRequest().address,
    intent,
  );
  if (result.ok) return { session: result.value };
  // Signed, so that a made-up link cannot put words on the page.
  const why = { why: result.message, signed: await signature(`why ${result.message}`) };
  return {
    refusal:
      intent && 'linkTo' in intent
        ? withQuery('/account', why)
        : withQuery('/login', { ...why, next: trip.get('next') ?? '' }),
  };
}

export async function identityOf(provider: Provider, account: Account, profile: Profile): Promise<OutsideIdentity> {
  const name = [profile.name, profile.preferred_username, profile.login, profile.nickname].find(
    (text) => text && typeof text === 'string',
  );
  const person = { issuer: provider.issuer, subject: account.providerAccountId, name: name as string | undefined };
  if (provider.id === 'github') return { ...person, ...(await gitHubAddress(account.access_token)) };
  return { ...person, email: profile.email ?? undefined, isEmailVerified: String(profile.email_verified) === 'true' };
}

const GITHUB_EMAILS = z.array(z.object({ email: z.string(), primary: z.boolean(), verified: z.boolean() })).catch([]);

/** GitHub's profile does not say whether its address is verified. */
async function gitHubAddress(accessToken?: string): Promise<Pick<OutsideIdentity, 'email' | 'isEmailVerified'>> {
  const headers = { authorization: `Bearer ${accessToken}`, 'user-agent': 'thicket' };
  const response = await fetch('https://api.github.com/user/emails', { headers, signal: AbortSignal.timeout(10_000) });
  const primary = GITHUB_EMAILS.parse(await response.json()).find((address) => address.primary);
  return { email: primary?.email, isEmailVerified: primary?.verified ?? false };
}
