// Stands in for GitHub, Google and an OpenID Connect server, with the answers that their documentation gives.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

export const CLIENT = { id: 'thicket', secret: 'a test secret' };
const GOOGLE = 'https://accounts.google.com';

/** How the providers behave for one sign-in. */
export interface Script {
  /** The ID token's claims, or GitHub's user. */
  claims?: object;
  /** What the userinfo endpoint adds to `sub`. By default, the ID token's claims. */
  userinfo?: object;
  /** Replaces parts of the discovery document. */
  metadata?: { issuer?: string; token_endpoint_auth_methods_supported?: string[]; userinfo_endpoint?: undefined };
  /** The secret that is registered, if it is not the site's. */
  secret?: string;
  emails?: object[];
  /** Requests whose path ends with `path` get this response instead. Status 0 drops the connection. */
  fault?: [path: string, status: number, body?: object | string];
  /** Comes back from the authorization page in place of a code. */
  error?: string;
}

export async function startOAuthServer() {
  let script: Script & { subject: string; nonce: string };

  function hasSecret(authorization = '', form: URLSearchParams) {
    const method = authorization ? 'client_secret_basic' : 'client_secret_post';
    const given = authorization ? atob(authorization.slice(6)).split(':')[1] : form.get('client_secret');
    const isOffered = script.metadata?.token_endpoint_auth_methods_supported?.includes(method) ?? true;
    return isOffered && given?.replaceAll('+', ' ') === (script.secret ?? CLIENT.secret);
  }

  function tokens(iss: string) {
    const iat = Math.floor(Date.now() / 1000);
    const claims = { iss, sub: script.subject, aud: CLIENT.id, iat, exp: iat + 600, nonce: script.nonce };
    // A token that comes straight from the token endpoint needs no check of its signature.
    const parts = [{ alg: 'RS256' }, { ...claims, ...script.claims }, 'signature'];
    const id_token = parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
    return { access_token: 'an-access-token', token_type: 'Bearer', id_token };
  }

  function answer(path: string, isClient: boolean): [status: number, body?: object | string] {
    if (script.fault && path.endsWith(script.fault[0])) return [script.fault[1], script.fault[2]];
    if (path === '/github.com/login/oauth/access_token') {
      const granted = { access_token: 'an-access-token', token_type: 'bearer', scope: 'read:user,user:email' };
      return [200, isClient ? granted : { error: 'incorrect_client_credentials' }];
    }
    if (path === '/api.github.com/user') {
      return [200, { id: Number(script.subject), login: 'octo', name: null, email: null, ...script.claims }];
    }
    if (path === '/api.github.com/user/emails') return [200, script.emails ?? []];

    const issuer = path.startsWith('/oidc/') ? `${url}/oidc` : GOOGLE;
    if (path.endsWith('/token')) return isClient ? [200, tokens(issuer)] : [401, { error: 'invalid_client' }];
    if (path.endsWith('/userinfo')) return [200, { sub: script.subject, ...(script.userinfo ?? script.claims) }];
    const endpoints = ['authorization', 'token', 'userinfo'].map((name) => [`${name}_endpoint`, `${issuer}/${name}`]);
    return [200, { issuer, ...Object.fromEntries(endpoints), ...script.metadata }];
  }

  const server = createServer(async (request, response) => {
    const form = new URLSearchParams(await text(request));
    const isClient = request.method === 'POST' && hasSecret(request.headers.authorization, form);
    const [status, body = '<h1>Unicorn!</h1>'] = answer(request.url, isClient);
    if (status === 0) return response.destroy();
    const isPage = typeof body === 'string';
    response.writeHead(status, { 'content-type': isPage ? 'text/html' : 'application/json' });
    response.end(isPage ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    issuer: `${url}/oidc`,
    /** The settings of a site that uses all three providers. */
    environment: {
      NODE_OPTIONS: `--import=${new URL('local-providers.mjs', import.meta.url)}`,
      OAUTH_SERVER: url,
      THICKET_OIDC_ISSUER: `${url}/oidc`,
      ...Object.fromEntries(
        ['OIDC', 'GITHUB', 'GOOGLE'].flatMap((provider) => [
          [`THICKET_${provider}_CLIENT_ID`, CLIENT.id],
          [`THICKET_${provider}_CLIENT_SECRET`, CLIENT.secret],
        ]),
      ),
    },

    /** Follows the redirects from `start` as a browser would, and consents as `subject`. Returns where it ends. */
    async signIn(start: string, subject: string, given: Script, { headers = {}, keepsCookies = true } = {}) {
      script = { ...given, subject, nonce: '' };
      const cookies = new Map<string, string>();
      for (let at = new URL(start); ;) {
        if (at.origin !== new URL(start).origin) {
          const { redirect_uri, state, nonce } = Object.fromEntries(at.searchParams);
          script.nonce = nonce;
          const outcome = script.error ? { error: script.error } : { code: 'a-code' };
          at = new URL(`${redirect_uri}?${new URLSearchParams({ ...outcome, state })}`);
        }
        const cookie = keepsCookies ? [...cookies.values()].join('; ') : '';
        const response = await fetch(at, { redirect: 'manual', headers: { cookie, ...headers } });
        for (const [pair] of response.headers.getSetCookie().map((line) => line.split(';'))) {
          cookies.set(pair.split('=')[0], pair);
        }
        const [location, html] = [response.headers.get('location'), await response.text()];
        if (!location) return { path: at.pathname, query: at.searchParams, html, cookie };
        at = new URL(location, at);
      }
    },
    stop: () => server.close().closeAllConnections(),
  };
}
