// Signing in through a provider: the trip there, and what is made of the answer.
import type { Account, NextAuthConfig, Profile } from 'next-auth';
import { cookies } from 'next/headers';
import { signInFromOutside, type Intent } from '@/lib/accounts/outside';
import { providers } from '@/lib/accounts/providers';
import { paths } from '@/lib/paths';
import { currentRequest } from '@/lib/request';
import { isSigned, signature } from '@/lib/site/secret';
import { gitHubIdentity, gitHubProvider } from './github';
import { oidcIdentity, oidcProvider } from './oidc';
import { logFailedSignIn } from './sign-in-log';
import { currentViewer, sessionToken } from './viewer';

const TRIP_COOKIE = 'thicket.trip';
const TRIP_SECONDS = 15 * 60;

export function authProviders(): NextAuthConfig['providers'] {
  return providers().map((provider) => (provider.id === 'github' ? gitHubProvider(provider) : oidcProvider(provider)));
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

async function currentTrip(): Promise<URLSearchParams> {
  return new URLSearchParams((await cookies()).get(TRIP_COOKIE)?.value);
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
  const { identity, fault } =
    provider.id === 'github'
      ? await gitHubIdentity(provider, account, profile)
      : { identity: oidcIdentity(provider, account, profile), fault: undefined };
  const result = await signInFromOutside(identity, currentRequest().ip, await intentOf(await currentTrip()));
  if (result.ok) return { session: result.value };
  logFailedSignIn(fault ?? result.message);
  return { refusal: await failurePage(result.message) };
}

/** The page that the trip began on, with a message. It keeps the person's destination for their next try. */
export async function failurePage(message?: string): Promise<string> {
  const trip = await currentTrip();
  const intent = await intentOf(trip);
  // Signed, so that a made-up link cannot put words on the page.
  const why = message ? { why: message, signed: await signature(`why ${message}`) } : { error: 'provider' };
  if (intent && 'linkTo' in intent) return paths.account(why);
  return paths.login({ ...why, next: trip.get('next') ?? '' });
}
