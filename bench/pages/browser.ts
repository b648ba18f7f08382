import type { Page } from '@playwright/test';
import { median } from '../statistics';
import { CPU_SLOWDOWN, withChromium } from './chromium';
import type { Site } from './site';

const LOADS = 5;

export type BrowserFigures = Record<'paint' | 'shift' | 'collapse' | 'vote' | 'reply' | 'send', number>;

/** Runs in the page. Clicks, and gives the time until the frame after `selector` matches has been drawn. */
function delayOf([control = '', selector = '']: string[]): Promise<number> {
  return new Promise((resolve) => {
    const started = performance.now();
    document.querySelector<HTMLElement>(control)?.click();
    const check = (): void => {
      if (document.querySelector(selector)) setTimeout(() => resolve(performance.now() - started));
      else requestAnimationFrame(check);
    };
    requestAnimationFrame(check);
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
  if (await page.locator(`${own} .loaded`).count())
    throw new Error('A comment was inserted before the reply was sent.');
  const send = await delay(`${own} > .panel button`, `${own} .loaded`);
  await page.locator(`${own} .loaded`, { hasText: body }).waitFor();
  return { ...loaded, collapse, vote, reply, send };
}

/** Medians over several loads, signed in, with the processor slowed down. The shift is the largest seen. */
export function measureInBrowser(site: Site, path: string): Promise<BrowserFigures & { version: string }> {
  return withChromium(async (browser) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    const cookies = site.cookie.split('; ').map((pair) => pair.split('='));
    await page.context().addCookies(cookies.map(([name = '', value = '']) => ({ name, value, url: site.server.url })));
    await (await page.context().newCDPSession(page)).send('Emulation.setCPUThrottlingRate', { rate: CPU_SLOWDOWN });
    const loads: BrowserFigures[] = [];
    for (let load = 0; load < LOADS; load++) loads.push(await useThread(page, site.server.url + path));
    const typical = (name: keyof BrowserFigures): number => median(loads.map((figures) => figures[name]));
    return {
      ...{
        paint: typical('paint'),
        shift: Math.max(...loads.map(({ shift }) => shift)),
        collapse: typical('collapse'),
      },
      ...{ vote: typical('vote'), reply: typical('reply'), send: typical('send'), version: browser.version() },
    };
  });
}
