// What a signed-out reader downloads, with a cold cache.
import { gzipSync } from 'node:zlib';
import type { Browser, Frame, Page, Request, Response } from '@playwright/test';
import type { Article } from './articles';
import { checkCount, embedFrame } from './chromium';

/** A page has finished loading when it has asked for nothing for this long. */
const QUIET_MS = 3_000;
const INLINE_SCRIPT = /<script(?![^>]*\stype="application\/ld\+json")[^>]*>([^]*?)<\/script>/g;

export interface Weight {
  /** The bodies of script files as they were sent, and the inline scripts gzipped. */
  script: number;
  /** Every response, with its headers. */
  total: number;
}

async function headerBytes(response: Response): Promise<number> {
  const fields = (await response.headersArray()).map(({ name, value }) => `${name}: ${value}\r\n`);
  return Buffer.byteLength(`HTTP/1.1 ${response.status()} ${response.statusText()}\r\n${fields.join('')}\r\n`);
}

function inlineScriptBytes(html: string): number {
  const scripts = Array.from(html.matchAll(INLINE_SCRIPT), ([, text]) => text).join('');
  return scripts ? gzipSync(scripts).length : 0;
}

async function weigh(request: Request): Promise<Weight> {
  const response = await request.response();
  if (!response || response.status() >= 400) throw new Error(`${request.url()} failed to load.`);
  const type = response.headers()['content-type'] ?? '';
  if (type.startsWith('text/event-stream')) return { script: 0, total: await headerBytes(response) };
  const { responseHeadersSize, responseBodySize } = await request.sizes();
  const total = responseHeadersSize + responseBodySize;
  if (type.includes('javascript')) return { script: responseBodySize, total };
  const hasMarkup = response.ok() && type.startsWith('text/html');
  return { script: hasMarkup ? inlineScriptBytes(await response.text()) : 0, total };
}

/** Runs in the page. A browser without tabs does not ask for the icon by itself. */
function loadIcon(): void {
  const icon = document.querySelector<HTMLLinkElement>('link[rel~=icon]');
  if (icon && performance.getEntriesByName(icon.href).length === 0) new Image().src = icon.href;
}

/** `open` loads the thread, and gives the frame that holds it. The article's own HTML is not counted. */
async function weighLoad(browser: Browser, article: Article, open: (page: Page) => Promise<Frame>): Promise<Weight> {
  const context = await browser.newContext();
  try {
    const requests: Request[] = [];
    context.on('request', (request) => {
      if (request.url().startsWith('http') && request.url() !== article.url) requests.push(request);
    });
    const page = await context.newPage();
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

    const weights = await Promise.all(requests.map(weigh));
    const sum = (name: keyof Weight): number => weights.reduce((bytes, weight) => bytes + weight[name], 0);
    if (sum('script') === 0) throw new Error(`No script of ${frame.url()} was counted.`);
    return { script: sum('script'), total: sum('total') };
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

export function weighEmbed(browser: Browser, article: Article): Promise<Weight> {
  return weighLoad(browser, article, async (page) => {
    await page.goto(article.url);
    return embedFrame(page);
  });
}
