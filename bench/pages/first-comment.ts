// How long a reader on a slow phone waits, with a cold cache, until the first comment under an article is whole.
import type { Browser, CDPSession, Frame, Page } from '@playwright/test';
import { checkCount, CPU_SLOWDOWN, embedFrame } from './chromium';

const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };
const NETWORK = { offline: false, latency: 150, downloadThroughput: 1_600_000 / 8, uploadThroughput: 750_000 / 8 };
const TIMEOUT_MS = 60_000;

/** Where a comment system puts things. */
export interface Widget {
  frame: (page: Page) => Promise<Frame>;
  /** The first match is the first comment's text, all of it. */
  text: string;
  count: string;
}

// HTML is shown as it arrives, and a text is complete once its footer has begun.
export const THICKET: Widget = {
  frame: embedFrame,
  text: '#thread > .c > details > .b:has(~ footer)',
  count: '#count',
};
export const WALINE: Widget = {
  frame: async (page) => page.mainFrame(),
  text: '.wl-card-item .wl-content',
  count: '.wl-count .wl-num',
};

/** Times since the epoch, so that those of two documents can be compared. */
interface Watched {
  textDrawn: Promise<number>;
  frameDrawn: Promise<number>;
}

/** Runs at the start of every document. It notes when the text, and a frame, are first drawn in full. */
function watch(textSelector: string): void {
  const whenDrawn = (selector: string): Promise<number> =>
    new Promise((resolve) => {
      const isWhole = (element: Element): boolean => {
        if (!element.checkVisibility({ opacityProperty: true, visibilityProperty: true })) return false;
        const { height, bottom } = element.getBoundingClientRect();
        // A reader can scroll the page, but not a frame that is too short.
        return height > 0 && (window === top || bottom <= innerHeight);
      };
      const check = (): void => {
        const element = document.querySelector(selector);
        if (element && isWhole(element)) setTimeout(() => resolve(performance.timeOrigin + performance.now()));
        else requestAnimationFrame(check);
      };
      requestAnimationFrame(check);
    });
  const watched: Watched = { textDrawn: whenDrawn(textSelector), frameDrawn: whenDrawn('iframe') };
  Object.assign(window, watched);
}

async function timeIn(frame: Frame, name: keyof Watched): Promise<number> {
  const time = await frame.evaluate(
    ([name, timeout]) =>
      Promise.race([(window as unknown as Watched)[name], new Promise<void>((end) => setTimeout(end, timeout))]),
    [name, TIMEOUT_MS] as const,
  );
  if (!time) throw new Error(`${frame.url()} did not show a whole comment.`);
  return time;
}

async function slowDown(page: Page): Promise<CDPSession> {
  const session = await page.context().newCDPSession(page);
  await session.send('Network.enable');
  await session.send('Network.emulateNetworkConditions', NETWORK);
  await session.send('Emulation.setCPUThrottlingRate', { rate: CPU_SLOWDOWN });
  return session;
}

/** A frame in another process would escape the throttling. The session's tree lists only those in its own. */
async function checkSlowed(session: CDPSession, frame: Frame): Promise<void> {
  const { frameTree } = await session.send('Page.getFrameTree');
  const isInProcess = [frameTree, ...(frameTree.childFrames ?? [])].some((tree) => tree.frame.url === frame.url());
  const received = await frame.evaluate(
    () => (performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming).responseEnd,
  );
  if (!isInProcess || received < NETWORK.latency) throw new Error(`${frame.url()} was not slowed down.`);
}

/** From the start of the navigation to `url`, whose thread must count so many comments. */
export async function timeToFirstComment(
  browser: Browser,
  widget: Widget,
  { url, comments }: { url: string; comments: number },
): Promise<number> {
  const context = await browser.newContext(PHONE);
  try {
    context.setDefaultTimeout(TIMEOUT_MS);
    await context.addInitScript(watch, widget.text);
    const page = await context.newPage();
    const session = await slowDown(page);
    await page.goto(url, { waitUntil: 'commit' });
    const frame = await widget.frame(page);
    const drawn = [await timeIn(frame, 'textDrawn')];
    if (frame !== page.mainFrame()) drawn.push(await timeIn(page.mainFrame(), 'frameDrawn'));

    await session.send('Emulation.setCPUThrottlingRate', { rate: 1 });
    await frame.waitForLoadState('domcontentloaded');
    await checkSlowed(session, frame);
    await checkCount(frame, widget.count, comments);
    if (!(await frame.locator(widget.text).first().textContent())?.trim())
      throw new Error(`The first comment of ${url} is empty.`);
    return Math.max(...drawn) - (await page.evaluate(() => performance.timeOrigin));
  } finally {
    await context.close();
  }
}
