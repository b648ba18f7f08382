import { rmSync } from 'node:fs';
import { transaction } from '@/db/engine/connection';
import { rerenderings } from '@/db/schema';
import { writeSettings } from '@/db/queries/site/settings';
import { changeName } from '@/lib/auth/change-account';
import { createPost } from '@/lib/posts/write';
import { copyOfDatabase } from '@/test/releases/release';
import { storedRows } from '@/test/releases/stored-rows';
import { seedComment, seedPost } from '@/test/seed';
import { startServer } from '@/test/server';
import { addMember, ok } from '@/test/site';
import { commentOn, editorReady, expect, landedId, newMember, press, test, uniqueName } from '../support/fixtures';
import { expectAccessible } from '../support/axe';

async function editorOn(page) {
  const editor = page.getByLabel('Add a comment');
  await editor.focus();
  await editorReady(page);
  return editor;
}

const select = (editor, start: number, end: number) =>
  editor.evaluate((field, range) => field.setSelectionRange(...range), [start, end]);
const heightOf = async (element) => (await element.boundingBox()).height;

test('the editor’s code loads on first use and moves nothing, and its toolbar and keys can be undone', async ({
  page,
  open,
  become,
}) => {
  await become();
  await page.setViewportSize({ width: 360, height: 700 });
  const scripts = [];
  page.on('request', (request) => request.resourceType() === 'script' && scripts.push(request.url()));
  await open(`/posts/${await seedPost()}`);
  const button = page.getByRole('button', { name: 'Post comment' });
  const before = await button.boundingBox();
  expect(scripts).toHaveLength(1);
  const editor = await editorOn(page);
  expect([scripts.length, Math.round((await button.boundingBox()).y)]).toEqual([2, Math.round(before.y)]);
  for (const tool of await page.getByRole('toolbar').getByRole('button').all()) {
    const { x, width, height } = await tool.boundingBox();
    expect([x + width <= 360, Math.min(width, height) >= 36]).toEqual([true, true]);
  }
  await expectAccessible(page);

  await page.keyboard.type('one two');
  await select(editor, 0, 3);
  await page.keyboard.press('Control+b');
  await press(page, 'Italic');
  await expect(editor).toHaveValue('***one*** two');
  await page.keyboard.press('Control+z');
  await expect(editor).toHaveValue('**one** two');
  await page.keyboard.press('Control+z');
  await expect(editor).toHaveValue('one two');

  await page.keyboard.press('End');
  await page.keyboard.press('Control+Shift+8');
  await page.keyboard.type('\nthree');
  for (const key of ['Tab', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  await page.keyboard.type('!');
  await expect(editor).toHaveValue('- one two\n- three*!*');
});

test('the editor grows with its text @both', async ({ page, open }) => {
  await open(`/posts/${await seedPost()}`);
  const editor = page.getByLabel('Add a comment');
  const before = await heightOf(editor);
  await editor.fill('A line\n'.repeat(12));
  expect(await heightOf(editor)).toBeGreaterThan(2 * before);
});

test('the editor also grows and shrinks in a browser that cannot do so by a style', async ({ page, open }) => {
  await page.addInitScript(() => (CSS.supports = () => false));
  await open(`/posts/${await seedPost()}`);
  const editor = await editorOn(page);
  await editor.evaluate(({ style }) => style.setProperty('field-sizing', 'fixed'));
  const before = await heightOf(editor);
  await editor.fill('A line\n'.repeat(12));
  expect(await heightOf(editor)).toBeGreaterThan(2 * before);
  await editor.fill('A line');
  expect(await heightOf(editor)).toBe(before);
});

test('an address pasted over words makes a link, and over nothing stays an address', async ({
  page,
  open,
  context,
}) => {
  await context.grantPermissions(['clipboard-write']);
  await open(`/posts/${await seedPost()}`);
  const editor = await editorOn(page);
  await page.evaluate(() => navigator.clipboard.writeText('https://example.com/a'));
  await page.keyboard.type('see this ');
  await page.keyboard.press('Control+v');
  await select(editor, 4, 8);
  await page.keyboard.press('Control+v');
  await expect(editor).toHaveValue('see [this](https://example.com/a) https://example.com/a');
});

test('names are completed, the thread’s people first, and the mention is a link that outlasts a rename', async ({
  page,
  open,
  become,
}) => {
  await become();
  const stem = uniqueName('zed');
  const [elsewhere, here] = [await addMember(stem), await addMember(`${stem} Here`)];
  const post = await seedPost();
  const id = await seedComment(post, null, here, 'A sample');
  await open(`/posts/${post}`);
  await commentOn(page, id).link('reply').click();
  await editorReady(page);
  await page.keyboard.type(`@${stem}`);
  await expect(page.getByRole('option')).toHaveText([here.name, elsewhere.name]);
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('option')).toHaveCount(0);
  await page.keyboard.press('Backspace');
  await expect(page.getByRole('option')).toHaveCount(2);
  for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
  await page.keyboard.type('and @');
  await page.getByRole('option', { name: here.name }).click();
  await expect(page.getByLabel('Your reply')).toHaveValue(`@${elsewhere.name} and @${here.name} `);
  await press(page, 'Post reply');
  const { text } = commentOn(page, await landedId(page));
  ok(await changeName(here, uniqueName('renamed')));
  await page.reload();
  await text.getByRole('link', { name: here.name }).click();
  await expect(page).toHaveURL(`/members/${here.id}`);
});

test('the help opens, and the text stays @both', async ({ page, open, context, javaScriptEnabled }) => {
  await open(`/posts/${await seedPost()}`);
  await page.getByLabel('Add a comment').fill('Half a thought');
  if (javaScriptEnabled) await editorReady(page);
  const opened = javaScriptEnabled ? page : context.waitForEvent('page');
  await page.getByRole('link', { name: 'Markdown help' }).click();
  await expect((await opened).getByRole('row', { name: 'Footnote' })).toBeVisible();
  await expect(page.getByLabel('Add a comment')).toHaveValue('Half a thought');
});

test('a selected code block is quoted unchanged', async ({ page, open, become }) => {
  await become();
  const post = await seedPost();
  const id = await seedComment(post, null, await newMember(), '```python\ndef __init__():\n    a*b*c\n```');
  await open(`/posts/${post}`);
  await commentOn(page, id).text.locator('pre').selectText();
  await commentOn(page, id).link('reply').click();
  await expect(page.getByLabel('Your reply')).toHaveValue('> ```python\n> def __init__():\n>     a*b*c\n> ```\n\n');
});

/** Switches maths on or off without re-rendering the texts that other tests have left in the database. */
function switchMaths(maths: 'on' | 'off') {
  return transaction(async (tx) => {
    await writeSettings(tx, { maths });
    await tx.update(rerenderings).set({ maths: Number(maths === 'on') });
  });
}
test.afterEach(({ baseURL }) => baseURL && switchMaths('off'));

const RICH =
  'It was ||the butler||.[^1] So $x^2$ costs $5.\n\n```js\nconst a = "b" + f(1); // c\n```\n\n[^1]: Allegedly';

test('code, footnotes, spoilers and maths need no script @both', async ({ page, open, become, javaScriptEnabled }) => {
  await switchMaths('on');
  await become();
  const post = await seedPost();
  const otherId = await seedComment(post, null, await newMember(), RICH);
  await open(`/posts/${post}`);
  await page.getByLabel('Add a comment').fill(RICH);
  await press(page, 'Post comment');
  const { text } = commentOn(page, await landedId(page));

  await expect(text.locator('math msup')).toBeVisible();
  await expect(text).toContainText('costs $5.');
  await expect(text.getByText('the butler')).not.toContainText('the butler', { useInnerText: true });
  await text.getByText('Spoiler').press('Enter');
  await expect(text).toContainText('the butler', { useInnerText: true });
  if (javaScriptEnabled) {
    const other = commentOn(page, otherId);
    await other.text.getByText('Spoiler').click();
    await other.vote('up').click();
    await expect(other.footer).toContainText('1 point');
    await expect(other.text).toContainText('the butler', { useInnerText: true });
  }
  await text.getByRole('link', { name: '[1]' }).click();
  await expect(text.locator(':target')).toContainText('Allegedly');

  if (javaScriptEnabled) await expectAccessible(page);
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    const colours = await text
      .locator('code, code span')
      .evaluateAll((all) => all.map((part) => getComputedStyle(part).color));
    expect(new Set(colours).size).toBe(6);
  }
});

test('a mention in a post is in its member’s inbox @off', async ({ page, open, become }) => {
  const { name } = await become();
  const id = ok(await createPost(await newMember(), { title: 'A sample for you', body: `Hello @${name}` }));
  await open('/inbox');
  await expect(page.getByText('Mention in a post')).toBeVisible();
  await page.getByRole('link', { name: 'A sample for you' }).click();
  await expect(page).toHaveURL(`/posts/${id}`);
});

test('a release’s site is re-rendered by the server that opens it @off', async ({ page }) => {
  const location = await copyOfDatabase('494df7d');
  const { id } = (await storedRows(location)).comments.find(({ body }) => body.includes('@Sample Admin'));
  const server = await startServer(location);
  try {
    const { header, text } = commentOn(page, id as number);
    await expect(async () => {
      await page.goto(`${server.url}/comments/${id}`);
      expect(await text.getByRole('link', { name: '@Sample Admin' }).count()).toBe(1);
    }).toPass();
    await expect(header).not.toContainText('edited');
  } finally {
    await server.stop();
    rmSync(location.THICKET_DATA_DIR, { recursive: true });
  }
});
