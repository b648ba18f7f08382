// Checks where text is rendered on left-to-right and right-to-left pages.
import type { Locator, Page } from '@playwright/test';
import { CHAIN, seedComment, seedMany, seedPost } from '@/test/seed';
import { commentOn, editorReady, expect, test } from '../support/fixtures';

function turn(page: Page, direction: string) {
  return page.evaluate((dir) => (document.dir = dir), direction);
}

/** The middle of some words in an element, from 0 at the left edge of their comment's text to 1 at its right. */
function placeOf(element: Locator, words: string) {
  return element.evaluate((within, wanted) => {
    const texts = document.createTreeWalker(within, NodeFilter.SHOW_TEXT);
    while (texts.nextNode() && !texts.currentNode.textContent.includes(wanted));
    const [range, start] = [document.createRange(), texts.currentNode.textContent.indexOf(wanted)];
    range.setStart(texts.currentNode, start);
    range.setEnd(texts.currentNode, start + wanted.length);
    const [found, text] = [range.getBoundingClientRect(), within.closest('.b').getBoundingClientRect()];
    return (found.left + found.width / 2 - text.left) / text.width;
  }, words);
}

for (const direction of ['ltr', 'rtl']) {
  test.describe(`on a page that runs ${direction}`, () => {
    test('code reads left to right in a Hebrew sentence, and a mention does not turn an Arabic one', async ({
      page,
      open,
    }) => {
      const post = await seedPost();
      const hebrew = await seedComment(post, null, 'Sample', '`--force` או `i++` בסוף\n\n```\nrun();\n```');
      const arabic = await seedComment(post, null, 'Sample', '@ann هذا صحيح');
      await open(`/posts/${post}`);
      await turn(page, direction);
      const { text } = commentOn(page, hebrew);
      const places = [];
      for (const words of ['בסוף', 'i', '++', '--', 'force']) places.push(await placeOf(text, words));
      expect(places).toEqual(places.toSorted((a, b) => a - b));
      expect(places[0]).toBeGreaterThan(0.5);
      expect(await placeOf(text, 'run')).toBeLessThan(0.2);
      expect(await placeOf(commentOn(page, arabic).text, 'ann')).toBeGreaterThan(0.9);
    });

    test('each block stands on the side of its own text, with its markers and bars', async ({ page, open }) => {
      const post = await seedPost();
      const source = '> Quoted\n\n- واحد\n- Python\n- اثنان\n\n# Title\n\n> خارج\n> > داخل\n\n|اسم|قيمة|\n|-|-|';
      const id = await seedComment(post, null, 'Sample', source);
      await open(`/posts/${post}`);
      await turn(page, direction);
      const { text } = commentOn(page, id);
      for (const words of ['Quoted', 'Title']) expect(await placeOf(text, words)).toBeLessThan(0.2);
      for (const words of ['واحد', 'Python', 'داخل', 'اسم']) expect(await placeOf(text, words)).toBeGreaterThan(0.8);
      expect(await placeOf(text, 'قيمة')).toBeLessThan(await placeOf(text, 'اسم'));
      const [list, item] = [await text.locator('ul').boundingBox(), await text.locator('li').first().boundingBox()];
      expect([item.x - list.x, list.width - item.width]).toEqual([0, 24]);
      await expect(text.locator('blockquote blockquote')).toHaveCSS('border-right-width', '2px');
    });
  });
}

for (const width of [360, 1280]) {
  test(`at ${width} px a right-to-left thread is the mirror image, and a guide line folds its branch`, async ({
    page,
    open,
  }) => {
    await page.setViewportSize({ width, height: 900 });
    const post = await seedPost();
    const ids = await seedMany(post, 14, CHAIN);
    await open(`/posts/${post}`);
    const distancesFrom = (side: 'left' | 'right') =>
      page.locator('.c, .c > details > :is(summary, .b, footer)').evaluateAll((parts, from) => {
        const edge = document.body.getBoundingClientRect()[from];
        return parts.map((part) => Math.round(Math.abs(part.getBoundingClientRect()[from] - edge)));
      }, side);
    const fromLeft = await distancesFrom('left');
    await turn(page, 'rtl');
    expect(await distancesFrom('right')).toEqual(fromLeft);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);

    const { element, toggle, text } = commentOn(page, ids[0]);
    const line = await toggle.evaluate((summary) => getComputedStyle(summary, '::after').backgroundPositionX);
    expect(line).toMatch(/right|100%/);
    const box = await element.boundingBox();
    await page.mouse.click(box.x + box.width - 5, box.y + 150);
    await expect(text).toBeHidden();
  });
}

test('on a right-to-left page, the left arrow goes to the toolbar’s next button', async ({ page, open, become }) => {
  await become();
  await open(`/posts/${await seedPost()}`);
  await turn(page, 'rtl');
  await page.getByLabel('Add a comment').focus();
  await editorReady(page);
  await page.getByRole('button', { name: 'Bold' }).press('ArrowLeft');
  await expect(page.getByRole('button', { name: 'Italic' })).toBeFocused();
});
