// Playwright drives only its own build of Firefox, so Puppeteer drives the installed one, over WebDriver BiDi.
import puppeteer, { type Page } from 'puppeteer-core';
import { findFirefox } from '@/scripts/browser.mjs';
import { setSettings } from '@/test/seed';
import { test } from '../support/blog';
import { expect, memberWithPassword, PASSWORD } from '../support/fixtures';

/** Cookies of other sites are kept apart for each site that embeds them, and no popup earns an exception. */
const PREFERENCES = {
  'network.cookie.cookieBehavior': 5,
  'network.cookie.cookieBehavior.optInPartitioning': true,
  'privacy.restrict3rdpartystorage.heuristic.window_open': false,
  'privacy.restrict3rdpartystorage.heuristic.opened_window_after_interaction': false,
};

function embedOn(page: Page) {
  const frame = () => page.frames()[1];
  const textOf = (selector: string) =>
    frame()
      ?.evaluate((found) => document.querySelector(`html[data-ready] ${found}`)?.textContent, selector)
      .catch(() => undefined);
  const shows = (selector: string, text = '') =>
    expect.poll(async () => (await textOf(selector))?.includes(text), `${selector} has ${text}`).toBe(true);
  return {
    shows,
    typed: () => frame().$eval('.panel textarea', ({ value }) => value),
    type: (selector: string, text: string) => shows(selector).then(() => frame().type(selector, text)),
    click: (selector: string) => shows(selector).then(() => frame().click(selector)),
  };
}

test('in Firefox, a guest and then a member write, edit, delete and vote in a frame, and stay signed in', async ({
  blog,
}) => {
  const executablePath = findFirefox();
  test.skip(!executablePath, 'Firefox is not installed. THICKET_FIREFOX can name it.');
  await setSettings({ guestComments: 'open' });
  const member = await memberWithPassword();
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath,
    extraPrefsFirefox: PREFERENCES,
    defaultViewport: { width: 1000, height: 1200 },
  });
  try {
    const page = await browser.newPage();
    const { shows, type, click, typed } = embedOn(page);
    await page.goto(blog.article);
    await type('[name=body]', 'By a guest');
    await type('[name=name]', 'Visitor');
    await click('.writing .buttons button');
    await shows('#count', '1 comment');
    expect(blog.loads).toBe(1);
    await page.reload();
    await click('[data-form=edit]');
    await type('.panel textarea', ', edited');
    await click('.panel .buttons button');
    await shows('.c .b', 'By a guest, edited');

    await click('#account > a');
    const findPopup = async () => (await browser.pages()).find((other) => other.url().includes('/login'));
    await expect.poll(async () => Boolean(await findPopup())).toBe(true);
    const popup = await findPopup();
    await popup.waitForSelector('html[data-ready]');
    await popup.type('[name=email]', member.email);
    await popup.type('[name=password]', PASSWORD);
    await popup.click('main form button');
    await shows('#account', `Signed in as ${member.name}`);
    await page.reload();
    await click('.c .up');
    await shows('.c .s', '1 point');
    await click('[data-form=reply]');
    await type('.panel textarea', 'By a member');
    await click('.panel [aria-label=Quotation]');
    await expect.poll(typed).toBe('> By a member');
    await page.keyboard.down('Control');
    await page.keyboard.press('z');
    await page.keyboard.up('Control');
    await expect.poll(typed).toBe('By a member');
    await click('.panel .buttons button');
    await shows('#count', '2 comments');
    await click('[data-form=delete]');
    await click('.panel .danger');
    await shows('#count', '1 comment');

    await setSettings({ embedOrigins: [] });
    await page.reload();
    await expect.poll(() => page.evaluate(() => document.body.innerText)).toContain('If you run this site');
  } finally {
    await browser.close();
  }
});
