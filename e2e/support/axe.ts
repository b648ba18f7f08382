import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, type Page } from '@playwright/test';

const SOURCE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const WCAG = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];

/** What axe finds on the page, by the rules with these tags, or by all of its rules. */
export async function violationsOn(page: Page, tags?: string[]) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(`${SOURCE}\n;undefined`);
  return page.evaluate(async (runOnly) => {
    const { violations } = await window.axe.run({ runOnly, resultTypes: ['violations'] });
    return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
  }, tags);
}

/** Runs axe on a wide screen in the light scheme, and on a narrow one in the dark scheme. */
export async function expectAccessible(page: Page) {
  for (const [colorScheme, width] of [
    ['light', 1280],
    ['dark', 360],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    expect.soft(await violationsOn(page, WCAG), `${page.url()}, ${colorScheme}`).toEqual([]);
  }
}
