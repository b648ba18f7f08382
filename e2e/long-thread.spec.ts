// In a long thread, comments out of sight have estimated heights. Every way to a comment must reach it all the same.
import { seedComment, seedMany, seedPost } from '@/test/seed';
import { commentOn, expect, ready, test } from './support/fixtures';

/** Four branches, each many screens taller than its estimate. Returns the post and the last reply of each. */
async function seedTallBranches() {
  const post = await seedPost();
  const ids = await seedMany(post, 480, (index) =>
    index % 120 === 0 ? null : index - (index % 120 > 3 ? (index % 120) - 3 : 1),
  );
  return { post, ends: [ids[119], ids[239], ids[359], ids[479]], middles: [ids[60], ids[180], ids[300], ids[420]] };
}

test('a link lands on its comment deep in a tall branch, even before the scripts have come', async ({ page }) => {
  const { post, ends, middles } = await seedTallBranches();
  await page.route('**/*.js', (route) => route.abort());
  for (const id of [...middles, ...ends.slice(0, -1)]) {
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
  for (const top of [200, 215, 230, 245]) {
    await header.evaluate((element, top) => scrollBy(0, element.getBoundingClientRect().top - top), top);
    await expect(text).toBeInViewport();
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
});
