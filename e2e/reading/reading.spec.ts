import { BUSH, CHAIN, FLAT, seedComment, seedMany, seedPost } from '@/test/seed';
import { commentOn, expect, newMember, press, test } from '../support/fixtures';

test('a reader goes from the list to the sample thread and folds a branch by keyboard @both', async ({
  page,
  open,
}) => {
  await open('/search?q=sample+post');
  await page.getByRole('link', { name: 'Welcome to Thicket' }).first().click();
  const nested = page.getByText('Press its line');
  await expect(nested).toBeVisible();
  await commentOn(page, 1).toggle.focus();
  await page.keyboard.press('Enter');
  await expect(nested).toBeHidden();
  await expect(commentOn(page, 1).header).toContainText('4 replies');
});

test('the list of posts is paged, and shows author, date and count @off', async ({ page, open }) => {
  const author = await newMember();
  for (let index = 0; index < 25; index++) await seedPost(author);
  await seedMany(await seedPost(author, { title: 'The newest' }), 3, FLAT);
  await open('/');
  await expect(page.getByRole('article')).toHaveCount(25);
  await expect(page.getByRole('article').first()).toContainText(`The newestIts text.${author.name}just now3 comments`);
  await page.getByRole('link', { name: 'Next page' }).click();
  await expect(page.getByText('Page 2')).toBeVisible();
});

test('the guide line folds its branch @both', async ({ page, open }) => {
  const post = await seedPost();
  const [root, , last] = await seedMany(post, 3, CHAIN);
  await open(`/posts/${post}`);
  await expect(commentOn(page, last).text).toBeVisible();
  const { height } = await commentOn(page, root).element.boundingBox();
  await commentOn(page, root).element.click({ position: { x: 8, y: height - 20 } });
  await expect(commentOn(page, last).text).toBeHidden();
});

for (const isSignedIn of [false, true]) {
  test(`"more replies" loads the rest, signed ${isSignedIn ? 'in' : 'out'} @both`, async ({ page, open, become }) => {
    if (isSignedIn) await become();
    const post = await seedPost();
    const [root] = await seedMany(post, 1, FLAT);
    const replies = await seedMany(post, 520, FLAT, root);
    await open(`/posts/${post}`);
    await expect(page.locator('.c')).toHaveCount(500);
    await page.getByRole('link', { name: '21 more replies' }).click();
    await expect(commentOn(page, replies[519]).text).toHaveText('Comment number 519.');
    await expect(page.locator('[data-more]')).toHaveCount(0);
  });
}

test('after "continue this thread", Back returns to the same place @both', async ({ page, open }) => {
  const post = await seedPost();
  await seedMany(post, 200, FLAT);
  const chain = await seedMany(post, 40, CHAIN);
  await open(`/posts/${post}`);
  await page.keyboard.press('End');
  const link = page.getByRole('link', { name: 'Continue this thread: 15 more replies' });
  await link.click();
  await expect(commentOn(page, chain[39]).text).toBeVisible();
  await page.goBack();
  await expect(link).toBeInViewport();
});

test('a permalink to a late comment among 3,000 shows it with its context in one request @both', async ({
  page,
  open,
}) => {
  const post = await seedPost();
  const ids = await seedMany(post, 3000, BUSH);
  const id = ids[2999];
  await open(`/comments/${id}`);
  await expect(commentOn(page, id).element).toHaveClass(/target/);
  await expect(commentOn(page, ids[999]).element.locator(`#c${id}`)).toBeVisible();
  await expect(page.getByRole('link', { name: 'Parent comment' })).toHaveAttribute('href', new RegExp(`/${ids[999]}#`));
  await expect(page.getByRole('link', { name: 'Root comment' })).toHaveAttribute('href', new RegExp(`/${ids[0]}#`));
  await page.getByRole('link', { name: 'View in the whole thread' }).click();
  await expect(page).toHaveURL(new RegExp(`/posts/${post}`));
  await expect(commentOn(page, id).text).toBeInViewport();
});

test('at 360 px a chain 25 deep stays readable, names each parent, and nothing scrolls sideways @off', async ({
  page,
  open,
}) => {
  const post = await seedPost();
  const chain = await seedMany(post, 24, CHAIN);
  const wide = `https://example.com/${'long'.repeat(60)}\n\n    ${'code '.repeat(60)}\n\n|a|b|\n|-|-|\n|${'x'.repeat(90)}|y|`;
  const deepest = await seedComment(post, chain[23], 'Deep', wide);
  await page.setViewportSize({ width: 360, height: 740 });
  await open(`/posts/${post}`);
  for (const id of [chain[7], deepest]) {
    expect((await commentOn(page, id).text.boundingBox()).width).toBeGreaterThan(190);
    expect(
      (
        await commentOn(page, id)
          .header.getByText(/^to Writer/)
          .boundingBox()
      ).width,
    ).toBeGreaterThan(30);
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test('Arabic runs right to left beside a Latin paragraph, in the body and in the editor', async ({
  page,
  open,
  become,
}) => {
  await become();
  const post = await seedPost();
  const id = await seedComment(post, null, 'Sample', 'Latin first\n\nمرحبا Thicket');
  await open(`/posts/${post}`);
  const starts = await commentOn(page, id)
    .text.locator('p')
    .evaluateAll((paragraphs) =>
      paragraphs.map((paragraph) => {
        const range = document.createRange();
        range.setStart(paragraph.firstChild, 0);
        range.setEnd(paragraph.firstChild, 1);
        return (range.getBoundingClientRect().left - paragraph.getBoundingClientRect().left) / paragraph.clientWidth;
      }),
    );
  expect(starts[0]).toBeLessThan(0.1);
  expect(starts[1]).toBeGreaterThan(0.9);
  await page.getByLabel('Add a comment').fill('مرحبا Thicket');
  await expect(page.getByLabel('Add a comment')).toHaveCSS('direction', 'rtl');
});

test('unknown ids give a 404 page that can be read @off', async ({ page }) => {
  for (const path of [
    '/posts/999999',
    '/posts/x',
    '/comments/999999',
    '/comments/1e3/reply',
    '/members/0',
    '/nowhere',
  ]) {
    expect((await page.goto(path)).status(), path).toBe(404);
    await expect(page.getByRole('heading', { name: 'Not found' })).toBeVisible();
  }
});

test('sorting applies at every level, and the list of posts sorts too @off', async ({ page, open }) => {
  const post = await seedPost(undefined, { title: 'Most discussed by far' });
  const root = await seedComment(post, null, 'A', 'root', { baseScore: 9 });
  await seedComment(post, root, 'B', 'older reply', { createdAt: 1000, baseScore: 5 });
  await seedComment(post, root, 'C', 'newer reply', { createdAt: 2000 });
  await open(`/posts/${post}`);
  await expect(page.locator('.c .b')).toHaveText(['root', 'older reply', 'newer reply']);
  await page.getByRole('link', { name: 'newest' }).click();
  await expect(page.locator('.c .b')).toHaveText(['root', 'newer reply', 'older reply']);

  await seedMany(post, 11_000, FLAT);
  await seedPost();
  await open('/');
  await page.getByRole('link', { name: 'Most discussed', exact: true }).click();
  await expect(page.getByRole('article').first()).toContainText('Most discussed by far');
});

test('a filter finds matches beyond the page, with their ancestors or alone @off', async ({ page, open }) => {
  const post = await seedPost();
  const roots = await seedMany(post, 600, FLAT);
  const match = await seedComment(post, roots[599], 'Zoë', 'A **Crème** brûlée');
  await open(`/posts/${post}`);
  await page.getByText('filter', { exact: true }).click();
  await page.getByLabel('Words').fill('creme');
  await press(page, 'Filter');
  await expect(page.locator('.c .b')).toHaveText(['Comment number 599.', 'A Crème brûlée']);
  await expect(commentOn(page, match).text.locator('mark')).toHaveText('Crème');

  await page.getByLabel('Words').fill('');
  await page.getByLabel('Author').fill('zoë');
  await page.getByLabel('Matches alone').check();
  await press(page, 'Filter');
  await expect(page.locator('.c .b')).toHaveText(['A Crème brûlée']);
});

test('search leads from a snippet to the comment @off', async ({ page, open }, { project }) => {
  const word = `quince${project.name.length}`;
  const id = await seedComment(await seedPost(), null, 'Sample', `Jam made of ${word} <b>keeps</b> well`);
  await open('/search');
  await page.getByLabel('Words to find').fill(`"${word.toUpperCase()} (`);
  await press(page, 'Search');
  await expect(page.getByRole('article').locator('.b')).toHaveText(`Jam made of ${word} <b>keeps</b> well`);
  await expect(page.locator('mark')).toHaveText(word);
  await page.getByRole('article').getByRole('link').click();
  await expect(commentOn(page, id).text).toBeVisible();
});

test('feeds are well-formed whatever people write, and pages describe themselves', async ({ page, open, server }) => {
  const author = await newMember();
  const title = 'Fish & <chips> ]]> ]]> "x"';
  const post = await seedPost(author, { title });
  await seedComment(post, null, author, 'a ]]> b ]]> \u0001 <c>');
  await seedComment(post, null, author, 'not yet approved', { status: 'pending' });
  await open(`/posts/${post}`);
  await expect(page).toHaveTitle(`${title} · Thicket`);
  await expect(page.locator('head [rel=canonical]')).toHaveAttribute('href', `${server.url}/posts/${post}`);
  await expect(page.locator('head [property="og:title"]')).toHaveAttribute('content', title);
  await expect(page.locator('head [name=description]')).toHaveAttribute('content', 'Its text.');

  const read = async (path: string, selector: string) =>
    page.evaluate(
      ([xml, selector]) => {
        const parser = new DOMParser();
        const feed = parser.parseFromString(xml, 'application/xml');
        if (feed.querySelector('parsererror')) return [feed.querySelector('parsererror').textContent];
        return [...feed.querySelectorAll(selector)].map(
          (element) => parser.parseFromString(element.textContent, 'text/html').body.textContent,
        );
      },
      [await (await page.request.get(path)).text(), selector],
    );
  expect((await read('/feed', 'entry > title'))[0]).toBe(title);
  expect(await read(`/posts/${post}/feed`, 'content')).toEqual(['a ]]> b ]]>  <c>']);
  expect(await read(`/members/${author.id}/feed`, 'entry > title')).toEqual([`${author.name} on ${title}`]);
  expect(await read('/sitemap.xml', 'loc')).toContain(`${server.url}/posts/${post}`);
  expect(await (await page.request.get('/robots.txt')).text()).toContain(`Sitemap: ${server.url}/sitemap.xml`);

  await commentOn(page, Number((await page.locator('.c').getAttribute('id')).slice(1)))
    .header.getByText(author.name)
    .click();
  await expect(page.getByRole('article')).toHaveCount(1);
});
