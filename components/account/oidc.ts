// Any OpenID Connect server, and Google, which is one.
import { customFetch, type Account, type Profile } from 'next-auth';
import type { OIDCConfig } from 'next-auth/providers';
import type { OAuthIdentity } from '@/lib/auth/oauth';
import { GOOGLE_ISSUER, type Provider } from '@/lib/auth/providers';
import { ProviderError, providerFetch, type JsonObject } from './provider-fetch';

const DISCOVERY_PATH = '/.well-known/openid-configuration';
const ENDPOINTS = ['authorization_endpoint', 'token_endpoint', 'userinfo_endpoint'];

export function oidcProvider(provider: Provider): OIDCConfig<Profile> {
  const { id, name, issuer, clientId, clientSecret } = provider;
  return {
    ...{ id, name, issuer, clientId, clientSecret },
    type: 'oidc',
    client: clientSecret ? {} : { token_endpoint_auth_method: 'none' },
    // With `false`, next-auth also fetches userinfo. Many servers leave the email address out of the ID token, but
    // Google does not.
    idToken: id === 'google',
    checks: ['pkce', 'state', 'nonce'],
    profile: ({ sub }) => ({ id: sub ?? undefined }),
    [customFetch]: fetchByDiscovery(provider),
  };
}

/**
 * next-auth reads the discovery document before each token request, but always sends the client secret as HTTP Basic.
 * This `fetch` inspects the document, and moves the secret into the body if the server supports only that.
 */
function fetchByDiscovery({ issuer, clientId, clientSecret }: Provider): typeof fetch {
  let takesOnlyPost = false;
  return async (input, init) => {
    const url = String(input);
    if (takesOnlyPost && clientSecret && init?.body instanceof URLSearchParams) {
      const headers = new Headers(init.headers);
      headers.delete('authorization');
      const body = new URLSearchParams([...init.body, ['client_id', clientId], ['client_secret', clientSecret]]);
      return providerFetch(url, { ...init, headers, body });
    }
    const response = await providerFetch(url, init);
    if (url.endsWith(DISCOVERY_PATH)) {
      const metadata: JsonObject = await response.clone().json();
      checkMetadata(issuer, metadata);
      const methods = [metadata.token_endpoint_auth_methods_supported].flat();
      takesOnlyPost = methods.includes('client_secret_post') && !methods.includes('client_secret_basic');
    }
    return response;
  };
}

function checkMetadata(issuer: string, metadata: JsonObject): void {
  const stated = String(metadata.issuer);
  if (!URL.canParse(stated) || new URL(stated).href !== new URL(issuer).href) {
    throw new ProviderError(`THICKET_OIDC_ISSUER is “${issuer}”, but the server says that its issuer is “${stated}”`);
  }
  const missing = ENDPOINTS.find((endpoint) => !metadata[endpoint]);
  if (missing) throw new ProviderError(`The discovery document of ${issuer} has no ${missing}`);
}

/** A server may put each claim in the ID token, in userinfo or in both. Userinfo takes precedence. */
export function oidcIdentity({ issuer }: Provider, account: Account, userinfo: Profile): OAuthIdentity {
  // next-auth has validated the token.
  const idToken: JsonObject = JSON.parse(Buffer.from(account.id_token?.split('.')[1] ?? '', 'base64url').toString());
  const sources = [userinfo, idToken];
  const claim = (name: string): string | undefined =>
    sources.map((claims) => claims[name]).find((value): value is string => typeof value === 'string' && value !== '');

  const email = claim('email');
  // `email_verified` counts only if it comes from the same source as the email address.
  const verdict = sources.find((claims) => claims.email === email && claims.email_verified != null);
  // Google reports an address as verified even after it has changed owner, so only Gmail and Workspace (`hd`) addresses
  // count.
  const isCurrent =
    new URL(issuer).origin !== GOOGLE_ISSUER || /@gmail\.com$/i.test(email ?? '') || Boolean(claim('hd'));
  return {
    issuer,
    subject: account.providerAccountId,
    name: claim('name') ?? claim('preferred_username') ?? claim('login') ?? claim('nickname'),
    email,
    isEmailVerified: String(verdict?.email_verified) === 'true' && isCurrent,
  };
}
