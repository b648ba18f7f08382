// Runs a blog whose articles embed threads. It is on localhost and Thicket is on 127.0.0.1, so a browser sees two sites.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import { commentCountOf, importInto, startSite, type Site, type SiteStorage } from './site';

export const SMALL_ROWS = 30;
const TITLE = 'An article';

export interface Article {
  url: string;
  /** The URL that the article's frame loads. */
  embedUrl: string;
  /** The thread's own page. */
  postUrl: string;
  /** The thread's comment count, which leaves out deleted comments. */
  comments: number;
}

export interface Articles {
  /** This article has only the first `SMALL_ROWS` rows of the big thread. */
  small: Article;
  big: Article;
  site: Site;
  stop: () => Promise<void>;
}

interface Row {
  id: string | number;
  parent_id?: string | number | null;
}

export function rowsIn(file: string): Row[] {
  const text = readFileSync(file, 'utf8').trim();
  try {
    return text.startsWith('[') ? JSON.parse(text) : text.split('\n').map((line) => JSON.parse(line));
  } catch (cause) {
    throw new Error(`To be embedded, ${file} must be a JSON array of rows, or JSON Lines.`, { cause });
  }
}

/** Imports the rows, by way of `file`, as the thread of the article at `url`. Returns the post's path. */
export function importThread(storage: SiteStorage, file: string, url: string, thread: Row[]): string {
  // Threads may begin with the same rows, and an import skips the ids that it has seen before.
  const ownId = (id: Row['parent_id']): string | null => (id ? `${basename(file)}-${id}` : null);
  const renamed = thread.map((row) => ({ ...row, id: ownId(row.id), parent_id: ownId(row.parent_id), page_url: url }));
  writeFileSync(file, JSON.stringify(renamed));
  const { added, posts } = importInto(storage, file);
  if (added !== thread.length) throw new Error(`Only ${added} of ${thread.length} rows were imported for ${url}.`);
  return posts[0]?.path ?? '';
}

function articleHtml(thicketUrl: string): string {
  return `<!doctype html>
    <html lang="en">
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width">
    <title>${TITLE}</title>
    <link rel="icon" href="data:,">
    <style>body { max-width: 46rem; margin: 1rem auto; padding: 0 1rem; font: 17px/1.5 sans-serif }</style>
    <h1>${TITLE}</h1>
    <p>A short text with comments under it.</p>
    <script async src="${thicketUrl}/embed.js"></script>`;
}

/** Starts the blog, and a Thicket site for it in `folder`. */
export async function startArticles(threadFile: string, folder: string, language = 'en'): Promise<Articles> {
  const rows = rowsIn(threadFile);
  const blog = createServer().unref();
  await once(blog.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://localhost:${(blog.address() as AddressInfo).port}`;
  const storage = { THICKET_DATA_DIR: join(folder, 'data') };

  function importArticle(name: string, thread: Row[]): { url: string; path: string } {
    const url = `${origin}/${name}/`;
    return { url, path: importThread(storage, join(folder, `${name}.json`), url, thread) };
  }
  const [small, big] = [importArticle('small', rows.slice(0, SMALL_ROWS)), importArticle('big', rows)];

  const site = await startSite(storage, { settings: { embedOrigins: origin, language } });
  const html = articleHtml(site.server.url);
  blog.on('request', (_, response) => response.setHeader('content-type', 'text/html').end(html));

  async function article({ url, path }: typeof small): Promise<Article> {
    const query = new URLSearchParams({ url, key: '', title: TITLE, back: url, theme: 'light', at: '' });
    return {
      url,
      embedUrl: `${site.server.url}/embed?${query}`,
      postUrl: site.server.url + path,
      comments: await commentCountOf(site, path),
    };
  }
  return {
    small: await article(small),
    big: await article(big),
    site,
    async stop() {
      blog.close().closeAllConnections();
      await site.server.stop();
    },
  };
}
