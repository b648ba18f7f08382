// In a long thread, comments out of sight have estimated heights. Every way to a comment must reach it all the same.
import type { Locator } from '@playwright/test';
import { reader } from '@/db/engine/connection';
import { findVisit } from '@/db/queries/comments/visits';
import { FLAT, seedComment, seedMany, seedPost } from '@/test/seed';
import { commentOn, expect, landedId, press, ready, test } from '../support/fixtures';

/** Four branches, each many screens taller than its estimate. Returns the post and the last reply of each. */
async function seedTallBranches() {
  const post = await seedPost();
  const ids = await seedMany(post, 480, (index) =>
    index % 120 === 0 ? null : index - (index % 120 > 3 ? (index % 120) - 3 : 1),
  );
  return { post, ends: [ids[119], ids[239], ids[359], ids[479]], middles: [ids[60], ids[180], ids[300], ids[420]] };
}

/**
 * Scrolls as dragging the scroll bar would, starting with a pointer press. It repeats for several frames, because
 * heights change.
 */
async function scrollTo(locator: Locator, top: number) {
  await locator.evaluate(async (element, top) => {
    dispatchEvent(new Event('pointerdown'));
    for (let frame = 0; frame < 6; frame++) {
      element.scrollIntoView();
      scrollBy(0, element.getBoundingClientRect().top - top);
      await new Promise(requestAnimationFrame);
    }
  }, top);
  await expect(locator).toBeInViewport();
}

test('a link lands on its comment deep in a tall branch, even before the scripts have come', async ({ page }) => {
  const { post, ends, middles } = await seedTallBranches();
  await page.route('**/*.js', (route) => route.abort());
  for (const id of [...middles.slice(1), ends[1]]) {
    await page.goto('about:blank');
    await page.goto(`/posts/${post}#c${id}`);
    await expect(page.locator('#thread')).toHaveClass('long');
    await expect(commentOn(page, id).text).toBeInViewport();
  }
});

test('a reload finds the place wherever in a comment the middle of the screen is', async ({ page, open }) => {
  const { post, middles } = await seedTallBranches();
  await open(`/posts/${post}#c${middles[2] - 40}`);
  const { text, header } = commentOn(page, middles[2]);
  for (const top of [200, 225, 250]) {
    await scrollTo(header, top);
    await page.reload();
    await ready(page);
    await expect(text).toBeInViewport();
    await expect.poll(async () => Math.abs((await header.boundingBox()).y - top)).toBeLessThan(3);
  }
});

test('a key shows the whole of the comment that it goes to', async ({ page, open }) => {
  const post = await seedPost();
  const ids = [];
  for (let index = 0; index < 4; index++) ids.push(await seedComment(post, null, 'Sample', 'A line.\n'.repeat(12)));
  await open(`/posts/${post}`);
  for (const id of ids) {
    await page.keyboard.press('j');
    await expect(commentOn(page, id).element).toBeFocused();
    await expect(commentOn(page, id).text).toBeInViewport({ ratio: 1 });
  }
  await scrollTo(commentOn(page, ids[0]).header, 0);
  await page.keyboard.press('j');
  await expect(commentOn(page, ids[0]).element).toBeFocused();
});

test('Back from "root" returns to the reply that it was pressed on', async ({ page, open }) => {
  const { post, middles } = await seedTallBranches();
  await open(`/posts/${post}`);
  const { text, choose } = commentOn(page, middles[2]);
  await scrollTo(text, 300);
  await choose('go to root');
  await expect(commentOn(page, middles[2] - 60).text).toBeInViewport();
  // Scrolling through an earlier branch replaces its estimated height too.
  await scrollTo(commentOn(page, middles[0]).text, 300);
  await page.goBack();
  await expect(text).toBeInViewport();
});

test('"new" leads to the first new comment, and the last "next new" to those off the page', async ({
  page,
  open,
  become,
}) => {
  const member = await become();
  const { post, middles } = await seedTallBranches();
  await seedMany(post, 520, FLAT);
  const last = await seedComment(post, null, 'Sample', 'on a later page');
  await open(`/posts/${post}`);
  await expect.poll(() => findVisit(reader(), member.id, post)).toBeDefined();
  const first = await seedComment(post, middles[0] - 60, 'Sample', 'first news');
  await seedComment(post, last, 'Sample', 'second news');
  await open(`/posts/${post}?at=${first}`);
  await page.getByRole('link', { name: '2 new' }).click();
  await expect(commentOn(page, first).text).toBeInViewport();
  await commentOn(page, first).link('next new').click();
  await expect(page.getByText('second news')).toBeVisible();
});

test('a reload shows the reply just written, though it then stands last among its siblings', async ({
  page,
  open,
  become,
}) => {
  await become();
  const { post, middles } = await seedTallBranches();
  const parent = commentOn(page, middles[1] - 57);
  await open(`/posts/${post}`);
  await scrollTo(parent.text, 620);
  await parent.link('reply').click();
  await expect(page.getByRole('button', { name: 'Post reply' })).toBeInViewport({ ratio: 1 });
  await page.keyboard.type('My own');
  await press(page, 'Post reply');
  const id = await landedId(page);
  await page.reload();
  await ready(page);
  await expect(commentOn(page, id).text).toBeInViewport();
});

test('a reload brings back the replies that were loaded and being read, and a draft below one', async ({
  page,
  open,
  become,
}) => {
  await become();
  const post = await seedPost();
  const [root] = await seedMany(post, 1, FLAT);
  const replies = await seedMany(post, 530, FLAT, root);
  await open(`/posts/${post}`);
  await page.locator('[data-more]').click();
  const { text, link } = commentOn(page, replies[515]);
  await scrollTo(text, 300);
  await link('reply').click();
  await page.getByLabel('Your reply').fill('Half a thought');
  await page.reload();
  await text.waitFor({ state: 'attached' });
  await expect(text).toBeInViewport();
  await expect(page.getByLabel('Your reply')).toHaveValue('Half a thought');
});
