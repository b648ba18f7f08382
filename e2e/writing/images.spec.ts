import { eraseComment } from '@/lib/moderation/erase';
import { judge } from '@/lib/moderation/judge';
import { undo } from '@/lib/moderation/undo';
import { loadSettings } from '@/lib/core/settings/settings';
import { inspect, phonePhoto, picture, SETTLED } from '@/test/images';
import { countOf, seedComment, seedPost, setSettings } from '@/test/seed';
import { ok } from '@/test/site';
import {
  alertOn,
  commentOn,
  editorReady,
  expect,
  landedId,
  newMember,
  press,
  signInAs,
  test,
} from '../support/fixtures';

test.beforeEach(async ({ context, server }) => {
  void server;
  const member = await newMember('member', SETTLED);
  await seedComment(await seedPost(), null, member, 'An earlier comment');
  await signInAs(context, member);
});

const pngFile = (buffer: Buffer) => ({ name: 'photo.png', mimeType: 'image/png', buffer });

async function choose(page, buffer: Buffer, javaScriptEnabled: boolean) {
  await page.getByText('Add an image').click();
  if (javaScriptEnabled) await editorReady(page);
  await page.getByLabel('Image', { exact: true }).setInputFiles(pngFile(buffer));
}

const naturalWidthOf = (image) => expect.poll(() => image.evaluate((element) => element.naturalWidth));

test('a photo from a phone arrives upright and without its location, with its description @both', async ({
  page,
  open,
  another,
  javaScriptEnabled,
}) => {
  const post = await seedPost();
  await open(`/posts/${post}`);
  await page.getByLabel('Add a comment').fill('From today');
  await choose(page, await phonePhoto(), javaScriptEnabled);
  if (javaScriptEnabled) await expect(page.getByText('Added photo.png')).toBeVisible();
  await press(page, 'Preview');
  await naturalWidthOf(page.locator('.preview img')).toBe(300);
  if (!javaScriptEnabled) await page.getByText('Add an image').click();
  await page.getByLabel('Description').fill('Red over [blue]');
  await press(page, 'Post comment');
  const id = await landedId(page);

  // Space for the image is reserved before it loads.
  const reader = await another();
  const asked = new Promise((resolve) => reader.route('**/images/*', resolve));
  await reader.goto(`/posts/${post}`, { waitUntil: 'domcontentloaded' });
  const image = commentOn(reader, id).text.getByRole('img', { name: 'Red over [blue]' });
  await expect(image).toHaveAttribute('loading', 'lazy');
  const route = await asked;
  expect(await image.boundingBox()).toMatchObject({ width: 300, height: 400 });
  const file = await (await route.fetch()).body();
  expect(await inspect(file)).toEqual({
    format: 'webp',
    width: 300,
    height: 400,
    top: 'red',
    bottom: 'blue',
    hasMetadata: false,
  });
});

for (const [message, buffer] of [
  ['SVG is not accepted', Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>')],
  ['is empty', Buffer.alloc(0)],
  ['the limit is 10 MB', Buffer.alloc(11 * 1024 * 1024)],
] as const) {
  test(`a refused image keeps the text: ${message} @both`, async ({ page, open, javaScriptEnabled }) => {
    const post = await seedPost();
    await open(`/posts/${post}`);
    await page.getByLabel('Add a comment').fill('Worth keeping');
    await choose(page, buffer, javaScriptEnabled);
    if (!javaScriptEnabled) await press(page, 'Post comment');
    await expect(alertOn(page)).toContainText(message);
    await expect(page.getByLabel('Add a comment')).toHaveValue('Worth keeping');
    expect(await countOf(post)).toBe(0);
  });
}

test('a post takes an image @both', async ({ page, open, javaScriptEnabled }) => {
  await open('/posts/new');
  await page.getByLabel('Title').fill('A sample with an image');
  await choose(page, await picture(120, 80).png().toBuffer(), javaScriptEnabled);
  await press(page, 'Publish');
  await naturalWidthOf(page.locator('.post img')).toBe(120);
});

test('a description that is typed before its file is chosen goes with that file @both', async ({
  page,
  open,
  javaScriptEnabled,
}) => {
  await open(`/posts/${await seedPost()}`);
  for (const description of ['First', 'Second']) {
    if (description === 'First' || !javaScriptEnabled) await page.getByText('Add an image').click();
    if (javaScriptEnabled) await editorReady(page);
    await page.getByLabel('Description').fill(description);
    await page.getByLabel('Image', { exact: true }).setInputFiles(pngFile(await picture().png().toBuffer()));
    await press(page, 'Preview');
    await expect(page.getByRole('img', { name: description })).toBeVisible();
  }
  await expect(page.getByLabel('Add a comment')).toHaveValue(/^!\[First\].*\n\n!\[Second\]/);
});

test('images are pasted and dropped, and a form that is sent meanwhile waits for them', async ({
  page,
  open,
  context,
}) => {
  await context.grantPermissions(['clipboard-write']);
  await open(`/posts/${await seedPost()}`);
  const editor = page.getByLabel('Add a comment');
  await editor.fill('Two images');
  await editorReady(page);
  const [pasted, dropped] = [[...(await picture(50).png().toBuffer())], [...(await picture(60).png().toBuffer())]];
  await page.evaluate(
    (bytes) =>
      navigator.clipboard.write([
        new ClipboardItem({ 'image/png': new Blob([new Uint8Array(bytes)], { type: 'image/png' }) }),
      ]),
    pasted,
  );
  await page.keyboard.press('Control+v');
  await expect(editor).toHaveValue(/^Two images\n\n!\[\]\(\/images\/\w+\.webp\)\n\n$/);

  const held = new Promise((resolve) => page.route('**/images', resolve));
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const data = new DataTransfer();
    data.items.add(new File([new Uint8Array(bytes)], 'dropped.png'));
    return data;
  }, dropped);
  await editor.dispatchEvent('drop', { dataTransfer });
  await expect(page.getByText('Uploading dropped.png')).toBeVisible();
  await press(page, 'Post comment');
  await (await held).continue();
  const images = commentOn(page, await landedId(page)).text.getByRole('img');
  await naturalWidthOf(images.first()).toBe(50);
  await naturalWidthOf(images.last()).toBe(60);
  await expect(page.getByText('Added dropped.png')).toHaveCount(0);
});

test('a new member’s image waits for a moderator, who sees it in the queue, and goes the way of its comment @off', async ({
  page,
  open,
  become,
  another,
  javaScriptEnabled,
}) => {
  await become();
  await open(`/posts/${await seedPost()}`);
  await choose(page, await picture(70).png().toBuffer(), javaScriptEnabled);
  await press(page, 'Post comment');
  const id = await landedId(page);
  const own = commentOn(page, id).text.getByRole('img');
  await naturalWidthOf(own).toBe(70);
  const [path, moderator] = [await own.getAttribute('src'), await newMember('moderator')];
  const [reader, queue] = [await another(), await another(moderator)];
  expect((await reader.goto(path)).status()).toBe(404);
  await queue.goto('/admin/queue');
  await queue.locator(`img[src="${path}"]`).scrollIntoViewIfNeeded();
  await naturalWidthOf(queue.locator(`img[src="${path}"]`)).toBe(70);
  ok(await judge(moderator, { commentIds: [id] }, 'approve'));
  expect((await reader.goto(path)).status()).toBe(200);

  const remove = async () => ok(await judge(moderator, { commentIds: [id] }, 'delete'));
  const { entryId } = await remove();
  expect((await reader.goto(path)).status()).toBe(404);
  ok(await undo(moderator, entryId));
  expect((await reader.goto(path)).status()).toBe(200);
  await remove();
  ok(await eraseComment(await newMember('admin'), id));
  expect((await queue.goto(path)).status()).toBe(404);
});

test('an admin sets the quota, and a member past it is told so', async ({ page, open, another, javaScriptEnabled }) => {
  const admin = await another(await newMember('admin'));
  await open('/admin/settings', admin);
  await admin.getByLabel('Images a day').fill('1');
  await admin.getByLabel('Images a day').press('Enter');
  await expect.poll(async () => (await loadSettings()).imagesPerDay).toBe(1);
  for (const outcome of [page.locator('.preview img'), page.getByText('1 image a day')]) {
    await open(`/posts/${await seedPost()}`);
    await choose(page, await picture().png().toBuffer(), javaScriptEnabled);
    await press(page, 'Preview');
    await expect(outcome).toBeVisible();
  }
});

test('a site without uploads has no field for them, and an image elsewhere is only a link @off', async ({
  page,
  open,
  baseURL,
}) => {
  await setSettings({ imageRole: 'nobody' });
  const post = await seedPost();
  await seedComment(post, null, 'A sample writer', `![A cat](${baseURL.replace('127.0.0.1', 'localhost')}/cat.png)`);
  await open(`/posts/${post}`);
  await expect(page.getByRole('link', { name: 'A cat' })).toBeVisible();
  await expect(page.locator('main img, [type=file]')).toHaveCount(0);
});
