// A blog on `localhost`, which browsers treat as a different site from Thicket's `127.0.0.1`.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setSettings } from '@/test/seed';
import { test as base, uniqueName } from './fixtures';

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

export const test = base.extend<{ blog: Blog }>({
  blog: async ({ site, baseURL }, use) => {
    // That fixture resets the settings, so it must run first.
    void baseURL;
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
