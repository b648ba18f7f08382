import { freePort } from '@/scripts/free-port.mjs';
import { mailServer } from '@/test/mail-server';
import { startServer } from '@/test/server';
import { siteEnvironment } from '@/test/site';
import { startIdentityServer } from './identity-server';

export const EMBED_SECRET = 'a secret that only these tests know';

export type FullSite = Awaited<ReturnType<typeof startFullSite>>;

/** Starts a server on the open database, with a mail server, an OpenID Connect provider and an embed secret. */
export async function startFullSite(environment: Record<string, string> = {}) {
  const [smtp, PORT] = [await mailServer(), String(await freePort())];
  await smtp.start();
  const identity = await startIdentityServer(environment.THICKET_URL ?? `http://127.0.0.1:${PORT}`);
  const server = await startServer({
    ...siteEnvironment(),
    ...{ PORT, SMTP_URL: smtp.url, THICKET_EMBED_SECRET: EMBED_SECRET, THICKET_PRIVATE_WEBHOOKS: 'on' },
    ...{ THICKET_OIDC_NAME: 'Sample ID', THICKET_OIDC_ISSUER: identity.issuer, THICKET_LOG_LEVEL: 'debug' },
    ...{ THICKET_OIDC_CLIENT_ID: 'thicket', THICKET_OIDC_CLIENT_SECRET: 'a test secret' },
    ...environment,
  });
  async function stop() {
    await server.stop();
    identity.stop();
    await smtp.stop();
  }
  return { ...server, smtp, stop };
}
