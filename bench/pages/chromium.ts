import { chromium, type Browser, type BrowserContext, type Frame, type Page } from '@playwright/test';
import type { Site } from './site';

export const CPU_SLOWDOWN = 4;

const FLAGS = [
  // Throttling applies to one process, so a frame from another site must stay in its page's.
  '--disable-site-isolation-trials',
  // This stops a peer's page or a comment from fetching anything from another machine.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.*, EXCLUDE ::1',
];

export async function withChromium<Result>(use: (browser: Browser) => Promise<Result>): Promise<Result> {
  const browser = await chromium.launch({ executablePath: process.env.THICKET_BROWSER, args: FLAGS });
  try {
    return await use(browser);
  } finally {
    await browser.close();
  }
}

export function signIn(context: BrowserContext, { cookie, server }: Site): Promise<void> {
  const pairs = cookie.split('; ').map((pair) => pair.split('='));
  return context.addCookies(pairs.map(([name = '', value = '']) => ({ name, value, url: server.url })));
}

/** Throws unless the element at `selector` shows this number of comments. */
export async function checkCount(frame: Frame, selector: string, comments: number): Promise<void> {
  const text = await frame.locator(selector).textContent();
  if (Number(text?.replace(/\D/g, '')) !== comments)
    throw new Error(`${frame.url()} counts “${text}”, not ${comments} comments.`);
}

/** Finds the frame that embed.js adds. It waits for an event, because polling a selector would slow the page. */
export async function embedFrame(page: Page): Promise<Frame> {
  const isEmbed = (frame: Frame): boolean => frame !== page.mainFrame() && frame.url().startsWith('http');
  return page.frames().find(isEmbed) ?? page.waitForEvent('framenavigated', isEmbed);
}
