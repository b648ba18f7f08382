import { picture } from '@/test/images';
import { seedComment, seedPost, setSettings } from '@/test/seed';
import { commentOn, expect, newMember, press, test } from '../support/fixtures';

test('a member gets a picture and a profile, and a moderator clears both', async ({ page, open, become, another }) => {
  const member = await become();
  const post = await seedPost();
  const id = await seedComment(post, null, member, 'Hello');
  const [reader, staff] = [await another(), await another(await newMember('moderator'))];
  await reader.goto(`/posts/${post}`);
  await open('/account');
  await page.getByRole('link', { name: 'Profile', exact: true }).click();
  await page
    .getByLabel('Picture')
    .setInputFiles({ name: 'me.png', mimeType: 'image/png', buffer: await picture().png().toBuffer() });
  await page.getByLabel('About you').fill('I grow <b>pears</b>');
  await page.getByLabel('Link').fill('example.com/pears');
  await press(page, 'Save profile');
  await expect(page.getByRole('status')).toContainText('Saved.');

  await reader.reload();
  await expect(commentOn(reader, id).header.locator('img')).toHaveJSProperty('naturalWidth', 128);
  await reader.getByRole('link', { name: member.name }).click();
  await expect(reader.getByText('I grow <b>pears</b>')).toBeVisible();
  await expect(reader.getByRole('link', { name: 'example.com/pears' })).toHaveAttribute('rel', /nofollow/);

  await open(`/admin/members/${member.id}`, staff);
  for (const name of ['Clear the picture', 'Clear the text and link']) {
    await press(staff, name);
    await expect(staff.getByRole('button', { name })).toBeHidden();
  }
  await reader.reload();
  await expect(reader.getByText('pears').or(reader.locator('img'))).toHaveCount(0);
});

test('a member saves a comment and mutes its author from its menu @both', async ({
  page,
  open,
  become,
  javaScriptEnabled,
}) => {
  await become();
  const post = await seedPost();
  const id = await seedComment(post, null, await newMember(), 'Loud words');
  await seedComment(post, id, 'Sample', 'A calm answer');
  await open(`/posts/${post}`);
  const comment = commentOn(page, id);
  await comment.choose('save');
  if (!javaScriptEnabled) await press(page, 'Save this comment');
  await expect(comment.footer.getByText('saved')).toBeVisible();
  await comment.choose('mute author');
  if (!javaScriptEnabled) await press(page, 'Mute this author');
  await expect(page.getByText('Loud words')).toBeHidden();
  await expect(page.getByText('A calm answer')).toBeVisible();
  await page.getByText('You have muted this member').click();
  await expect(page.getByText('Loud words')).toBeVisible();

  await open('/saved');
  await expect(page.getByText('Loud words')).toBeVisible();
  await press(page, 'unsave');
  await expect(page.getByText('Nothing here.')).toBeVisible();
  await open('/account/reading');
  await page.getByRole('button', { name: /^Unmute/ }).click();
  await expect(page.getByRole('status')).toContainText('Unmuted.');
});

test('a menu works by keyboard, gives the focus back, and closes when it is left', async ({ page, open, become }) => {
  await become();
  const post = await seedPost();
  const id = await seedComment(post, null, 'Sample', 'Text');
  await open(`/posts/${post}`);
  const { footer } = commentOn(page, id);
  const button = footer.getByRole('button', { name: 'More actions' });
  await button.focus();
  for (const key of ['Enter', 'Tab', 'Enter']) await page.keyboard.press(key);
  await expect(footer.getByText('saved')).toBeVisible();
  await expect(button).toBeFocused();
  for (const key of ['Enter', 'Tab', 'Tab']) await page.keyboard.press(key);
  await expect(footer.getByRole('link', { name: 'flag' })).toBeFocused();
  await page.keyboard.press('Tab');
  await expect(footer.getByRole('link', { name: 'flag' })).toBeHidden();
});

test('a member’s theme and order hold for them alone @off', async ({ page, open, become, another }) => {
  await become();
  const post = await seedPost();
  for (const createdAt of [1, 2]) await seedComment(post, null, 'Sample', `Number ${createdAt}`, { createdAt });
  await open('/account/reading');
  await page.getByLabel('Theme').selectOption('dark');
  await page.getByLabel('Default order').selectOption('newest');
  await press(page, 'Save choices');
  await expect(page.getByRole('status')).toContainText('Saved.');
  for (const [reader, background, first] of [
    [page, 'rgb(22, 24, 26)', 'Number 2'],
    [await another(), 'rgb(253, 253, 251)', 'Number 1'],
  ] as const) {
    await open(`/posts/${post}`, reader);
    await expect(reader.locator('body')).toHaveCSS('background-color', background);
    await expect(reader.locator('.c .b').first()).toHaveText(first);
  }
});

test('an admin takes over their imported comments, and undoes that @off', async ({ page, open, become }) => {
  const { name } = await become('admin');
  await seedComment(await seedPost(), null, name, 'From the old blog');
  const byline = async () => {
    await open('/search');
    await page.getByLabel('Author').fill(name);
    await press(page, 'Search');
    return expect(page.locator('article .meta'));
  };
  await (await byline()).toContainText('imported');
  await open(`/admin/authors?q=${name}`);
  await page.getByRole('link', { name: 'Give to a member' }).click();
  await press(page, 'Give to this member');
  await expect(page.getByRole('status')).toContainText('Gave 1 comment');
  const confirmation = page.url();
  await (await byline()).not.toContainText('imported');
  await open(confirmation);
  await press(page, 'Undo');
  await expect(page.getByRole('status')).toContainText('Undone');
  await (await byline()).toContainText('imported');
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 360, height: 740 }, hasTouch: true });

  test('the masthead and each row of actions are one line of large targets, and a deep reply says whom it answers @both', async ({
    page,
    open,
    become,
  }) => {
    const [admin, post] = [await become('admin'), await seedPost()];
    await setSettings({
      siteName: 'A sample site with a very long name',
      mastheadLinks: ['Blog https://blog.example'],
    });
    let id = null;
    for (let depth = 1; depth <= 24; depth++)
      id = await seedComment(post, id, depth % 5 ? `Writer ${depth}` : admin, 'Text', { baseScore: 1_234 });
    await open(`/posts/${post}`);
    const rows = await page.locator('.masthead, .c footer').evaluateAll((all) =>
      all.map((row) => {
        const boxes = [...row.querySelectorAll('a:not(.skip), button')]
          .map((control) => control.getBoundingClientRect())
          .filter(({ width }) => width > 0);
        const middles = boxes.map(({ top, height }) => top + height / 2);
        return {
          isOneLine: Math.max(...middles) - Math.min(...middles) < 2,
          areLarge: boxes.every(({ width, height }) => width >= 36 && height >= 44),
          fits: boxes.every(({ right }) => right <= 360),
        };
      }),
    );
    expect(rows).toEqual(Array(25).fill({ isOneLine: true, areLarge: true, fits: true }));
    await expect(commentOn(page, id).header.getByRole('link', { name: 'to Writer 23' })).toBeVisible();
    await page.getByRole('button', { name: 'Menu' }).tap();
    await expect(page.getByRole('link', { name: 'Blog' })).toBeInViewport({ ratio: 1 });
    await page.getByRole('button', { name: 'Sign out' }).tap();
    await expect(page.getByRole('link', { name: 'Sign in' })).toBeVisible();
  });
});
