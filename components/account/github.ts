// GitHub, which speaks OAuth but not OpenID Connect.
import { customFetch, type Account, type Profile } from 'next-auth';
import type { OAuthConfig } from 'next-auth/providers';
import GitHub, { type GitHubProfile } from 'next-auth/providers/github';
import * as z from 'zod';
import type { OAuthIdentity } from '@/lib/auth/oauth';
import type { Provider } from '@/lib/auth/providers';
import { ProviderError, providerFetch } from './provider-fetch';

const API = 'https://api.github.com';
const USER = z.object({ id: z.number(), login: z.string(), name: z.string().nullish() });
const EMAILS = z.array(z.object({ email: z.string(), primary: z.boolean(), verified: z.boolean() }));

async function callApi<Value>(path: string, shape: z.ZodType<Value>, accessToken?: string): Promise<Value> {
  const headers = { authorization: `Bearer ${accessToken}`, 'user-agent': 'thicket' };
  const parsed = shape.safeParse(await (await providerFetch(API + path, { headers })).json());
  if (!parsed.success) throw new ProviderError(`${API}${path} answered in an unknown format`);
  return parsed.data;
}

export function gitHubProvider({ clientId, clientSecret }: Provider): OAuthConfig<GitHubProfile> {
  return GitHub({
    clientId,
    clientSecret,
    checks: ['pkce', 'state'],
    // next-auth's own request also fetches the email addresses, and an outage there would stop every sign-in.
    userinfo: {
      url: `${API}/user`,
      request: ({ tokens }: { tokens: { access_token?: string } }) => callApi('/user', USER, tokens.access_token),
    },
    [customFetch]: (url, init) => providerFetch(String(url), init),
  });
}

/** If the email address could not be fetched, `fault` gives the cause. */
export async function gitHubIdentity(
  { issuer }: Provider,
  account: Account,
  profile: Profile,
): Promise<{ identity: OAuthIdentity; failureCause?: string }> {
  const { name, login } = USER.parse(profile);
  const person = { issuer, subject: account.providerAccountId, name: name || login, isEmailVerified: false };
  try {
    // The profile does not say whether its email address is verified.
    const primary = (await callApi('/user/emails', EMAILS, account.access_token)).find((email) => email.primary);
    return { identity: { ...person, email: primary?.email, isEmailVerified: primary?.verified ?? false } };
  } catch (error) {
    if (!(error instanceof ProviderError)) throw error;
    if (lacksPermission(error)) return { identity: person };
    return { identity: { ...person, isEmailUnavailable: true }, failureCause: error.message };
  }
}

/**
 * Whether the app lacks permission to read email addresses. Retrying is then useless, so the member is created without
 * one. A rate limit is also a 403, but with a different message.
 */
function lacksPermission({ answer }: ProviderError): boolean {
  return answer?.status === 404 || (answer?.status === 403 && /not accessible/i.test(String(answer.body?.message)));
}
