import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { freePort } from '@/scripts/free-port.mjs';

/**
 * A real OpenID Connect server on loopback, with one client at `siteUrl`. Its page takes any name. That name's email
 * is at example.com, and is verified unless the name begins with "unverified". A name that begins with "nameless" is
 * replaced by its email, as Auth0 does for people who have given none.
 */
export async function startIdentityServer(siteUrl: string) {
  const port = await freePort();
  const issuer = `http://localhost:${port}`;
  const provider = new Provider(issuer, {
    clients: [
      { client_id: 'thicket', client_secret: 'a test secret', redirect_uris: [`${siteUrl}/api/auth/callback/oidc`] },
    ],
    claims: { email: ['email', 'email_verified'], profile: ['name'] },
    cookies: { keys: ['a test key'] },
    features: { devInteractions: { enabled: false } },
    ttl: { Interaction: 600, Session: 600, Grant: 600, AccessToken: 600, IdToken: 600 },
    findAccount: (_context, sub) => ({
      accountId: sub,
      claims: () => ({
        sub,
        name: sub.startsWith('nameless') ? `${sub}@example.com` : sub,
        email: `${sub}@example.com`,
        email_verified: !sub.startsWith('unverified'),
      }),
    }),
  });

  const server = createServer(async (request, response) => {
    if (!request.url.startsWith('/interaction/')) return provider.callback()(request, response);
    const accountId = new URL(request.url, issuer).searchParams.get('who');
    if (accountId === null)
      return response.setHeader('content-type', 'text/html').end('<form><input name="who" aria-label="Who"></form>');
    if (accountId === '') return provider.interactionFinished(request, response, { error: 'access_denied' });
    const grant = new provider.Grant({ accountId, clientId: 'thicket' });
    grant.addOIDCScope('openid email profile');
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { issuer, stop: () => server.close().closeAllConnections() };
}
