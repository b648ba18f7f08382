import { randomBytes } from 'node:crypto';
import sharp from 'sharp';
import { postComment } from '@/lib/comments/reply';
import { commentOnArticle } from '@/lib/embed/page';
import { retagPost } from '@/lib/moderation/tags';
import { picture } from '@/test/images';
import { seedComment, seedPost, setSettings } from '@/test/seed';
import { ok } from '@/test/site';
import { expectAccessible } from '../support/axe';
import { test as withBlog } from '../support/blog';
import { alertOn, chooseOnPost, commentOn, expect, newMember, press, test } from '../support/fixtures';

const png = (buffer: Buffer) => ({ name: 'sample.png', mimeType: 'image/png', buffer });
const CUSTOM = { customCss: 'body { letter-spacing: 1px } /* </style> */', accentColor: '#1d4ed8' };

test('an owner makes the site their own, starting from the first steps @off', async ({
  page,
  open,
  become,
  another,
}) => {
  const admin = await become('admin');
  const post = await seedPost(admin);
  const id = await seedComment(post, null, 'Sample', 'A comment');
  const reader = await another();
  await reader.goto(`/posts/${post}`);
  await open('/admin');
  await page.getByRole('link', { name: 'Name your site' }).click();
  const fields = {
    'Site name': 'Sample garden',
    Rules: 'Be **kind**.',
    'Accent colour': CUSTOM.accentColor,
    'Links in the masthead': 'Blog https://blog.example',
    'Custom CSS': CUSTOM.customCss,
    'Links in the footer': 'nonsense',
  };
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(value);
  await press(page, 'Save settings');
  await expect(alertOn(page)).toContainText('“nonsense” is not a link');
  await page.getByLabel('Links in the footer').fill('Privacy /posts/1');
  // The two files together exceed the size limit of a form without images.
  const noise = sharp(randomBytes(3 * 1_300 * 1_300), { raw: { width: 1_300, height: 1_300, channels: 3 } });
  await page.getByLabel('Logo', { exact: true }).setInputFiles(png(await noise.png().toBuffer()));
  await page.getByLabel('Icon', { exact: true }).setInputFiles(png(await picture().png().toBuffer()));
  await press(page, 'Save settings');
  await expect(page.getByRole('status')).toContainText('Saved.');
  await expect(page.locator('body')).toHaveCSS('letter-spacing', 'normal');
  await open('/admin');
  await expect(page.getByRole('listitem')).toContainText(['Done: Name', 'Done: Choose', 'Done: Write the rules']);
  await press(page, 'Hide this list');
  await expect(page.getByText('First steps')).toBeHidden();

  await reader.reload();
  await expect(reader.locator('.brand')).toHaveCSS('color', 'rgb(29, 78, 216)');
  await expect(reader.locator('body')).toHaveCSS('letter-spacing', '1px');
  await expect(reader.locator('.brand img')).toHaveJSProperty('naturalWidth', 96);
  await expect(reader.getByRole('banner').getByRole('link', { name: 'Blog' })).toHaveAttribute(
    'href',
    'https://blog.example/',
  );
  const icon = await reader.request.get(await reader.locator('link[rel=icon]').getAttribute('href'));
  expect(icon.headers()['content-type']).toBe('image/png');
  await reader.getByRole('contentinfo').getByRole('link', { name: 'About and rules' }).click();
  await expect(reader.getByRole('main')).toContainText(new RegExp(`Be kind.*${admin.name}`, 's'));

  await reader.goto('/signup');
  await expect(reader.locator('body')).toHaveCSS('letter-spacing', 'normal');
  await open(`/comments/${id}/flag`);
  for (const form of [reader, page])
    await expect(form.getByRole('link', { name: 'the rules' })).toHaveAttribute('href', '/about');
});

test('a site without a look of its own asks for no more than its script, its stylesheet and its icon', async ({
  page,
  open,
}) => {
  const post = await seedPost(await newMember());
  await seedComment(post, null, await newMember(), 'Their avatar is an initial');
  const asked = [];
  page.on('request', (request) => asked.push(request.resourceType()));
  await open(`/posts/${post}`);
  expect(asked.filter((type) => /image|stylesheet|font/.test(type))).toEqual(['stylesheet']);
});

test('a wide masthead shows the owner’s links that fit, and a menu only if some do not @off', async ({
  page,
  open,
}) => {
  const banner = page.getByRole('banner');
  const [links, menu] = [banner.getByRole('link', { name: /\d$/ }), banner.getByRole('button', { name: 'Menu' })];
  async function openWith(label: string) {
    await setSettings({ mastheadLinks: [1, 2, 3, 4, 5].map((number) => `${label}${number} https://blog.example`) });
    await open('/about');
  }
  await openWith('a'.repeat(6));
  await expect(links.last()).toBeInViewport({ ratio: 1 });
  await expect(menu).toBeHidden();
  for (const label of ['字'.repeat(12), 'a'.repeat(20)]) {
    await openWith(label);
    await expect(links.first()).toBeInViewport({ ratio: 1 });
    await expect(links.last()).not.toBeInViewport();
    await menu.click();
    await expect(links.last()).toBeInViewport({ ratio: 1 });
  }
});

withBlog(
  'an embed takes the accent and the custom CSS, and its menus stay inside the frame',
  async ({ page, blog }) => {
    await setSettings(CUSTOM);
    const [member, article] = [await newMember(), { url: blog.article, key: '', title: 'Sample' }];
    const { id } = ok(await commentOnArticle(member, article, { body: 'First' }));
    ok(await postComment(member, { parentId: id, body: 'Last' }));
    await page.goto(blog.article);
    const frame = page.frameLocator('iframe');
    await expect(frame.locator('body')).toHaveCSS('letter-spacing', '1px');
    await expect(frame.getByRole('button', { name: 'Post comment' })).toHaveCSS('background-color', 'rgb(29, 78, 216)');
    await frame.getByRole('button', { name: 'More actions' }).last().click();
    await expect(frame.getByRole('link', { name: 'go to root' })).toBeInViewport({ ratio: 1 });
  },
);

test('axe finds nothing with accents that are hard to read', async ({ page, open, become }) => {
  const admin = await become('admin');
  const [other, post] = [
    await newMember('moderator'),
    await seedPost(admin, { body: 'A [link](https://example.com)' }),
  ];
  ok(await retagPost(admin, post, 'sample'));
  const id = await seedComment(post, null, admin, 'Mine');
  const { id: reply } = ok(await postComment(other, { parentId: id, body: `For @${admin.name}, in a sentence` }));
  for (const accentColor of ['#ffff00', '#000000', '#ffffff', '#0000ff', '#808080']) {
    await setSettings({ accentColor });
    await open(`/posts/${post}?done=save#c${reply}`);
    await expectAccessible(page);
  }
  await commentOn(page, reply).footer.getByRole('button', { name: 'More actions' }).click();
  await expectAccessible(page);
});

test('a post is tagged and pinned, and a moderator merges its tag @off', async ({ page, open, become }) => {
  const { name } = await become('moderator');
  await open('/posts/new');
  await page.getByLabel('Title').fill(`Tagged by ${name}`);
  await page.getByLabel('Tags').fill(`C# ${name}, 100% ${name}, 日本語${name}`);
  await press(page, 'Publish');
  await chooseOnPost(page, 'pin post');
  await press(page, 'Pin post');
  await expect(page.getByText('Pinned. It stands')).toBeVisible();
  await seedPost();
  for (const tag of [`日本語${name}`, `100%-${name}`, `c#-${name}`]) {
    await open('/');
    await page.locator('article').first().getByRole('link', { name: tag }).click();
    await expect(page.getByRole('heading')).toHaveText([`Tagged “${tag}”`, `Tagged by ${name}`]);
    const feed = await page.request.get(
      await page.getByRole('link', { name: 'Feed', exact: true }).getAttribute('href'),
    );
    expect(await feed.text()).toContain(`Tagged by ${name}`);
  }
  const oldUrl = page.url();
  await page.getByRole('link', { name: 'Rename or merge' }).click();
  await page.getByLabel('New name').fill(`日本語${name}`);
  await press(page, 'Rename or merge');
  await expect(page.getByRole('status')).toContainText('merged');
  await open(oldUrl);
  await expect(page).toHaveURL(`/tags/${encodeURIComponent(`日本語${name}`)}`);
  await page.getByRole('link', { name: `Tagged by ${name}` }).click();
  await chooseOnPost(page, 'unpin post');
  await press(page, 'Unpin post');
  await expect(page.getByText('Unpinned.')).toBeVisible();
  expect((await page.goto('/tags/no-such-tag')).status()).toBe(404);
});
