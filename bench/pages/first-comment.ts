// Measures how long a slow phone with a cold cache takes to show the whole first comment under an article.
// An embed needs three round trips (the article, embed.js and the frame). The rest is creating the frame, and layout.
import type { Browser, CDPSession, Frame, Page } from '@playwright/test';
import { checkCount, CPU_SLOWDOWN, embedFrame } from './chromium';

const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };
const NETWORK = { offline: false, latency: 150, downloadThroughput: 1_600_000 / 8, uploadThroughput: 750_000 / 8 };
const TIMEOUT_MS = 60_000;

/** The selectors for one comment system's markup. */
export interface Widget {
  isFramed: boolean;
  /** The first match must be the complete text of the first comment. */
  text: string;
  count: string;
}

// HTML is shown as it arrives, and a text is complete once its footer has begun.
export const THICKET: Widget = {
  isFramed: true,
  text: '#thread > .c > details > .b:has(~ footer)',
  count: '#count',
};
export const WALINE: Widget = {
  isFramed: false,
  text: '.wl-card-item .wl-content',
  count: '.wl-count .wl-num',
};

interface Watched {
  /** A time since the epoch, so that those of two documents can be compared. */
  drawn: Promise<number>;
}

/** Runs at the start of every document. It notes when the text, or the frame that holds it, is first drawn in full. */
function watch({ text, isFramed }: Pick<Widget, 'text' | 'isFramed'>): void {
  const selector = isFramed && window === top ? 'iframe' : text;
  const isWhole = (element: Element | null): boolean => {
    if (!element?.checkVisibility({ opacityProperty: true, visibilityProperty: true })) return false;
    const { height, bottom } = element.getBoundingClientRect();
    // A reader can scroll the page, but not a frame that is too short.
    return height > 0 && (window === top || bottom <= innerHeight);
  };
  const drawn = new Promise<number>((resolve) => {
    const check = (): void => {
      if (isWhole(document.querySelector(selector)))
        setTimeout(() => resolve(performance.timeOrigin + performance.now()));
      else requestAnimationFrame(check);
    };
    requestAnimationFrame(check);
  });
  Object.assign(window, { drawn } satisfies Watched);
}

async function timeDrawnIn(frame: Frame): Promise<number> {
  const time = await frame.evaluate(
    (timeout) =>
      Promise.race([(window as unknown as Watched).drawn, new Promise<void>((end) => setTimeout(end, timeout))]),
    TIMEOUT_MS,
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

/** A frame in another process would escape the throttling. The session's tree lists only frames in the page's process. */
async function checkSlowed(session: CDPSession, frame: Frame): Promise<void> {
  const { frameTree } = await session.send('Page.getFrameTree');
  const isInProcess = [frameTree, ...(frameTree.childFrames ?? [])].some((tree) => tree.frame.url === frame.url());
  const { duration, bytes } = await frame.evaluate(() => {
    const [entry] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    return { duration: entry?.responseEnd ?? 0, bytes: entry?.encodedBodySize ?? 0 };
  });
  // Chromium lets data through in packets, so a transfer may end a little early.
  const minDuration = 0.9 * (NETWORK.latency + (1000 * bytes) / NETWORK.downloadThroughput);
  if (!isInProcess || duration < minDuration) throw new Error(`${frame.url()} was not slowed down.`);
}

/** The time runs from the start of the navigation to `url`. Throws unless the thread's count is `comments`. */
export async function timeToFirstComment(
  browser: Browser,
  widget: Widget,
  { url, comments }: { url: string; comments: number },
): Promise<number> {
  const context = await browser.newContext(PHONE);
  try {
    context.setDefaultTimeout(TIMEOUT_MS);
    await context.addInitScript(watch, widget);
    const page = await context.newPage();
    const session = await slowDown(page);
    await page.goto(url, { waitUntil: 'commit' });
    const frame = widget.isFramed ? await embedFrame(page) : page.mainFrame();
    const drawn = [await timeDrawnIn(frame), await timeDrawnIn(page.mainFrame())];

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
