// Measures how quickly a thread responds to clicks, in a throttled Chromium.
import type { Page } from '@playwright/test';
import { median } from '../statistics';
import { CPU_SLOWDOWN, signIn, withChromium } from './chromium';
import type { Site } from './site';

const LOADS = 7;
const WARM_UP_LOADS = 2;

export type BrowserFigures = Record<'paint' | 'shift' | 'collapse' | 'vote' | 'reply' | 'send', number>;

/** Runs in the page. Clicks `control`, and returns the time until a frame is drawn with `selector` on the screen. */
function delayOf([control = '', selector = '']: string[]): Promise<number> {
  const isShown = (): boolean => {
    const element = document.querySelector(selector);
    if (!element?.checkVisibility()) return false;
    const { top, bottom } = element.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  };
  return new Promise((resolve, reject) => {
    const pressed = document.querySelector<HTMLElement>(control);
    if (!pressed) throw new Error(`There is no ${control}.`);
    if (document.querySelector(selector)) throw new Error(`${selector} was there before the click.`);
    const started = performance.now();
    const check = (): void => {
      if (isShown()) setTimeout(() => resolve(performance.now() - started));
      else requestAnimationFrame(check);
    };
    // Polling on every frame would take CPU time from the work being measured.
    const observer = new MutationObserver(() => {
      if (!document.querySelector(selector)) return;
      observer.disconnect();
      requestAnimationFrame(check);
    });
    observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ['open', 'aria-pressed'] });
    setTimeout(() => reject(new Error(`${selector} did not come onto the screen.`)), 30_000);
    pressed.click();
  });
}

/** Runs in the page. */
function loadFigures(): { paint: number; shift: number } {
  const entries = (type: string): (PerformanceEntry & { value?: number })[] => {
    const observer = new PerformanceObserver(() => undefined);
    observer.observe({ type, buffered: true });
    return observer.takeRecords();
  };
  const shift = entries('layout-shift').reduce((sum, { value = 0 }) => sum + value, 0);
  return { paint: entries('largest-contentful-paint').at(-1)?.startTime ?? NaN, shift };
}

async function useThread(page: Page, url: string): Promise<BrowserFigures> {
  await page.goto(url);
  await page.locator('html[data-ready]').waitFor({ state: 'attached' });
  await page.waitForTimeout(1_000);
  const loaded = await page.evaluate(loadFigures);
  const id = await page.locator('#thread > .c:not(.gone)').first().getAttribute('id');
  const own = `#${id} > details`;
  const delay = async (control: string, selector: string): Promise<number> => {
    await page.evaluate((control) => document.querySelector(control)?.scrollIntoView({ block: 'nearest' }), control);
    await page.waitForTimeout(500);
    return page.evaluate(delayOf, [control, selector]);
  };
  const folding = await delay(`${own} > summary`, `${own}:not([open])`);
  const collapse = Math.max(folding, await delay(`${own} > summary`, `${own}[open]`));
  const vote = await delay(`${own} > footer .up`, `${own} > footer .up[aria-pressed=true]`);
  await delay(`${own} > footer .up`, `${own} > footer .up[aria-pressed=false]`);
  const reply = await delay(`${own} > footer [href$=reply]`, `${own} textarea`);
  const body = `Reply ${Date.now()}`;
  await page.locator(`${own} textarea`).fill(body);
  const sent = `${own} > .c.loaded > details > .b`;
  const send = await delay(`${own} > .panel .buttons button`, sent);
  await page.locator(sent, { hasText: body }).waitFor();
  return { ...loaded, collapse, vote, reply, send };
}

/** Returns medians over several signed-in page loads, except for the layout shift, which is the largest seen. */
export function measureInBrowser(site: Site, path: string): Promise<BrowserFigures & { version: string }> {
  return withChromium(async (browser) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    await signIn(page.context(), site);
    await (await page.context().newCDPSession(page)).send('Emulation.setCPUThrottlingRate', { rate: CPU_SLOWDOWN });
    const loads: BrowserFigures[] = [];
    for (let load = -WARM_UP_LOADS; load < LOADS; load++) {
      const figures = await useThread(page, site.server.url + path);
      if (load >= 0) loads.push(figures);
    }
    const typical = (name: keyof BrowserFigures): number => median(loads.map((figures) => figures[name]));
    return {
      paint: typical('paint'),
      shift: Math.max(...loads.map(({ shift }) => shift)),
      collapse: typical('collapse'),
      vote: typical('vote'),
      reply: typical('reply'),
      send: typical('send'),
      version: browser.version(),
    };
  });
}
