// A blog on `localhost`, which is another site than Thicket's `127.0.0.1`, and a Thicket with mail and a provider.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createMember } from '@/lib/auth/create-member';
import { freePort } from '@/scripts/free-port.mjs';
import { mailServer } from '@/test/mail-server';
import { setSettings } from '@/test/seed';
import { startServer } from '@/test/server';
import { ok, siteEnvironment } from '@/test/site';
import { test as base } from './fixtures';
import { startIdentityServer } from './identity-server';

export const EMBED_SECRET = 'a secret that only these tests know';
export const PASSWORD = 'a long password';

let names = 0;
export const uniqueName = (stem: string) => `${stem}${process.pid}x${++names}`;

export async function memberWithPassword(role = 'member') {
  const name = uniqueName(role);
  const email = `${name}@example.com`;
  return { ...ok(await createMember({ name, email, password: PASSWORD }, role)), email };
}

export async function startSite(environment: Record<string, string> = {}) {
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

interface Blog {
  origin: string;
  /** The URL of an article that no other test has. */
  article: string;
  /** How often a page has been loaded. */
  loads: number;
  token?: string;
  /** HTML to serve instead of the usual article. */
  page?: string;
}

export const test = base.extend<{ site: Awaited<ReturnType<typeof startSite>>; blog: Blog }>({
  site: async ({ baseURL }, use) => {
    // That fixture opens the database and resets the settings.
    void baseURL;
    const site = await startSite();
    await use(site);
    await site.stop();
  },

  blog: async ({ site }, use) => {
    const server = createServer(({ url }, response) => {
      if (url === '/favicon.ico') return response.writeHead(404).end();
      blog.loads++;
      const script = url === '/recent' ? 'recent.js' : 'embed.js';
      response.setHeader('content-type', 'text/html');
      if (blog.page) return response.end(blog.page);
      response.end(`<!doctype html><html lang="en"><title>A sample article</title><h1>A sample article</h1>
        <script>heard = []; addEventListener('message', ({ data }) => heard.push(data))</script>
        <div><script async src="${site.url}/${script}" ${blog.token ? `data-token="${blog.token}"` : ''}></script></div>`);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const origin = `http://localhost:${server.address().port}`;
    const blog: Blog = { origin, article: `${origin}/${uniqueName('article')}`, loads: 0 };
    await setSettings({ embedOrigins: [origin], commentsPerMinute: 1000 });
    await use(blog);
    server.close().closeAllConnections();
  },
});
