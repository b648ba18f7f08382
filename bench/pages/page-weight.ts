// Measures what a reader downloads, with a cold cache.
import { gzipSync } from 'node:zlib';
import type { Browser, Frame, Page, Request } from '@playwright/test';
import type { Article } from './articles';
import { checkCount, embedFrame, signIn } from './chromium';
import type { Site } from './site';

/** A page has finished loading when it has asked for nothing for this long. */
const QUIET_MS = 3_000;
const INLINE_SCRIPT = /<script(?![^>]*\stype="application\/ld\+json")[^>]*>([^]*?)<\/script>/g;

export interface Weight {
  /** The bodies of script files as they were sent, and the inline scripts gzipped. */
  script: number;
  /** Every response, with its headers. */
  total: number;
}

/** Starts counting the bytes received for every URL but `except`. Returns a function that gives the total. */
async function countBytes(page: Page, except: string): Promise<() => number> {
  const session = await page.context().newCDPSession(page);
  const received = new Map<string, number>();
  const update = (id: string, change: (bytes: number) => number): void => {
    const bytes = received.get(id);
    if (bytes !== undefined) received.set(id, change(bytes));
  };
  session.on('Network.responseReceived', ({ requestId, response: { url, encodedDataLength } }) => {
    if (url.startsWith('http') && url !== except) received.set(requestId, encodedDataLength);
  });
  // A live stream never finishes, so it counts with what it has sent so far.
  session.on('Network.dataReceived', ({ requestId, dataLength }) => update(requestId, (bytes) => bytes + dataLength));
  session.on('Network.loadingFinished', ({ requestId, encodedDataLength }) =>
    update(requestId, () => encodedDataLength),
  );
  await session.send('Network.enable');
  return () => [...received.values()].reduce((sum, bytes) => sum + bytes, 0);
}

function inlineScriptBytes(html: string): number {
  const scripts = Array.from(html.matchAll(INLINE_SCRIPT), ([, text]) => text).join('');
  return scripts ? gzipSync(scripts).length : 0;
}

async function scriptBytes(request: Request): Promise<number> {
  const response = await request.response();
  if (!response?.ok()) throw new Error(`${request.url()} was answered ${response?.status()}.`);
  const type = response.headers()['content-type'] ?? '';
  if (type.includes('javascript')) return (await request.sizes()).responseBodySize;
  return type.startsWith('text/html') ? inlineScriptBytes(await response.text()) : 0;
}

/** Runs in the page. A headless browser does not fetch the icon by itself. */
function loadIcon(): void {
  const icon = document.querySelector<HTMLLinkElement>('link[rel~=icon]');
  if (icon && performance.getEntriesByName(icon.href).length === 0) new Image().src = icon.href;
}

/** `open` loads the thread, and returns the frame that holds it. The article's own HTML is not counted. */
async function weighLoad(browser: Browser, article: Article, open: (page: Page) => Promise<Frame>): Promise<Weight> {
  const context = await browser.newContext();
  try {
    const requests: Request[] = [];
    context.on('request', (request) => {
      if (request.url().startsWith('http') && request.url() !== article.url) requests.push(request);
    });
    const page = await context.newPage();
    const totalBytes = await countBytes(page, article.url);
    const frame = await open(page);
    await frame.locator('html[data-ready]').waitFor({ state: 'attached' });
    await checkCount(frame, '#count', article.comments);
    const shown = await frame.locator('#thread .c').count();
    if (shown < article.comments) throw new Error(`${frame.url()} holds ${shown} comments, not ${article.comments}.`);

    await page.evaluate(loadIcon);
    await page.evaluate(() => scrollTo(0, document.documentElement.scrollHeight));
    for (let seen = 0; seen < requests.length;) {
      seen = requests.length;
      await page.waitForTimeout(QUIET_MS);
    }
    if (!requests.some((request) => request.url() === frame.url())) throw new Error(`${frame.url()} was not counted.`);

    const script = (await Promise.all(requests.map(scriptBytes))).reduce((sum, bytes) => sum + bytes, 0);
    if (script === 0 || totalBytes() < script) throw new Error(`The bytes of ${frame.url()} were not all counted.`);
    return { script, total: totalBytes() };
  } finally {
    await context.close();
  }
}

export function weighOwnPage(browser: Browser, article: Article): Promise<Weight> {
  return weighLoad(browser, article, async (page) => {
    await page.goto(article.postUrl);
    return page.mainFrame();
  });
}

/** Weighs the page for a member who has focused the editor, which loads the editor's script. */
export function weighWriting(browser: Browser, article: Article, site: Site): Promise<Weight> {
  return weighLoad(browser, article, async (page) => {
    await signIn(page.context(), site);
    await page.goto(article.postUrl);
    await page.locator('[data-editor]').first().focus();
    await page.locator('html[data-editor-ready]').waitFor({ state: 'attached' });
    return page.mainFrame();
  });
}

export function weighEmbed(browser: Browser, article: Article): Promise<Weight> {
  return weighLoad(browser, article, async (page) => {
    await page.goto(article.url);
    return embedFrame(page);
  });
}
