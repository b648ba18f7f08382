// OAuth sign-in: what is saved before the redirect to the provider, and how its callback is handled.
import type { Account, NextAuthConfig, Profile } from 'next-auth';
import { cookies } from 'next/headers';
import { signInWithOAuth, type SignInPurpose } from '@/lib/auth/oauth';
import { providers } from '@/lib/auth/providers';
import { currentLanguage, ENGLISH } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { signature } from '@/lib/core/config/secret';
import { gitHubIdentity, gitHubProvider } from './github';
import { oidcIdentity, oidcProvider } from './oidc';
import { logFailedSignIn } from './sign-in-failures';
import { currentViewer } from './viewer';

const SIGN_IN_INTENT_COOKIE = 'thicket.trip';
const SIGN_IN_INTENT_SECONDS = 15 * 60;

export function authProviders(): NextAuthConfig['providers'] {
  return providers().map((provider) => (provider.id === 'github' ? gitHubProvider(provider) : oidcProvider(provider)));
}

/** Saves the query of the sign-in link (`next`, `link`, `setup`, `invite`) in a cookie, for the provider's callback. */
export async function saveSignInIntent(query: string, isSecure: boolean): Promise<void> {
  const options = { httpOnly: true, sameSite: 'lax', secure: isSecure, maxAge: SIGN_IN_INTENT_SECONDS } as const;
  (await cookies()).set(SIGN_IN_INTENT_COOKIE, query, options);
}

async function savedSignInIntent(): Promise<URLSearchParams> {
  return new URLSearchParams((await cookies()).get(SIGN_IN_INTENT_COOKIE)?.value);
}

async function purposeOf(signInIntent: URLSearchParams): Promise<SignInPurpose | undefined> {
  const [permit, setupToken, viewer] = [signInIntent.get('link'), signInIntent.get('setup'), await currentViewer()];
  if (permit && viewer) return { linkTo: viewer, permit };
  const invitation = signInIntent.get('invite');
  return setupToken ? { setupToken } : invitation ? { invitation } : undefined;
}

/** Returns a session token, or the URL of a page that explains the refusal. */
export async function finishOAuthSignIn(
  account: Account,
  profile: Profile = {},
): Promise<{ session: string } | { refusal: string }> {
  const provider = providers().find(({ id }) => id === account.provider);
  if (!provider) throw new Error(`No provider is called ${account.provider}`);
  const { identity, failureCause } =
    provider.id === 'github'
      ? await gitHubIdentity(provider, account, profile)
      : { identity: oidcIdentity(provider, account, profile), failureCause: undefined };
  const result = await signInWithOAuth(identity, currentRequest().ip, await purposeOf(await savedSignInIntent()));
  if (result.ok) return { session: result.value };
  // The log is in English, and the message is in the visitor's language.
  logFailedSignIn(
    failureCause ?? (currentLanguage() === ENGLISH ? result.message : `It was refused as “${result.code}”.`),
  );
  return { refusal: await failurePage(result.message) };
}

/**
 * The URL of the page that the sign-in began on, with an error message. It keeps the person's destination for their next try.
 */
export async function failurePage(message?: string): Promise<string> {
  const signInIntent = await savedSignInIntent();
  const purpose = await purposeOf(signInIntent);
  // The message is signed, so that a forged link cannot put text on the page.
  const why = message ? { why: message, signed: await signature(`why ${message}`) } : { error: 'provider' };
  if (purpose && 'linkTo' in purpose) return paths.account(why);
  const again = { ...why, next: signInIntent.get('next') ?? '' };
  return purpose && 'invitation' in purpose
    ? paths.signUp({ ...again, invite: purpose.invitation })
    : paths.login(again);
}
