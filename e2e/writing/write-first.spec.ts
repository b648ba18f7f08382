// Writing while signed out, on Thicket's own pages.
import { postComment } from '@/lib/comments/reply';
import { loadWebhooks } from '@/lib/notify/webhooks/manage';
import { linkIn } from '@/test/mail-server';
import { startReceiver } from '@/test/receiver';
import { seedPost, setSettings } from '@/test/seed';
import { ok } from '@/test/site';
import { expectAccessible } from '../support/axe';
import { test } from '../support/blog';
import {
  alertOn,
  expect,
  landedId,
  memberWithPassword,
  newMember,
  PASSWORD,
  press,
  ready,
  uniqueName,
} from '../support/fixtures';

const TEXT = 'Two lines\nof <b>text</b>';

test('a text is kept through a password reset, even in another browser @off', async ({ page, open, site, another }) => {
  const { email } = await memberWithPassword();
  await open(`${site.url}/posts/${await seedPost()}`);
  await page.getByLabel('Add a comment').fill(TEXT);
  await press(page, 'Post comment');
  await page.getByRole('link', { name: 'Lost your password?' }).click();
  await page.waitForURL(/forgot/);
  await page.getByLabel('Email').fill(email);
  await press(page, 'Send me a link');
  await expect.poll(() => site.smtp.to(email).length).toBe(1);

  const other = await another();
  await open(linkIn(site.smtp.to(email)[0], '/reset'), other);
  await other.getByLabel('New password').fill('another password');
  await press(other, 'Set password and sign in');
  await expect(other.getByRole('status')).toHaveText(/every earlier way .* has ended.* Your new password is set/);
  await expect(other.getByLabel('Add a comment')).toHaveValue(TEXT);
  await press(other, 'Post comment');
  await expect(other.locator('.c .b')).toContainText('of <b>text</b>');
  await other.goto(`${site.url}/account`);
  await expect(other.getByText('verified', { exact: true })).toBeVisible();
});

test('a text is kept through a provider, and is not offered again once it is posted @both', async ({
  page,
  open,
  site,
}) => {
  await open(`${site.url}/posts/${await seedPost()}`);
  await page.getByLabel('Add a comment').fill(TEXT);
  await press(page, 'Post comment');
  await page.getByRole('link', { name: 'Continue with Sample ID' }).click();
  await page.getByLabel('Who').fill(uniqueName('provided'));
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Add a comment')).toHaveValue(TEXT);
  await open(page.url());
  await press(page, 'Post comment');
  await landedId(page);
  await expect(page.getByLabel('Add a comment')).toHaveValue('');
});

test('a guest comments, is held only without JavaScript, and keeps the comment by signing up @both', async ({
  page,
  open,
  site,
  javaScriptEnabled,
}) => {
  await setSettings({ guestComments: 'open', commentsPerMinute: 1_000 });
  const [taken, name, post] = [await newMember(), uniqueName('guest'), await seedPost()];
  await open(`${site.url}/posts/${post}`);
  if (javaScriptEnabled) await expectAccessible(page);
  await page.getByLabel('Add a comment').fill(TEXT);
  await page.getByLabel('Name').fill(taken.name);
  await page.getByLabel('Email').fill(`${name}@example.com`);
  await press(page, 'Post comment');
  await expect(alertOn(page)).toContainText('belongs to a member');
  await page.getByLabel('Name').fill(name);
  await press(page, 'Post comment');
  const header = page.locator(`#c${await landedId(page)} > header`);
  await expect(header.locator('.tag')).toHaveText(javaScriptEnabled ? ['guest'] : ['guest', 'waiting for a moderator']);
  await expect.poll(() => site.smtp.to(`${name}@example.com`).length).toBe(1);

  await open(`${site.url}/account`);
  await page.getByRole('link', { name: 'Sign up' }).click();
  await page.waitForURL(/signup/);
  await page.getByLabel('Name').fill(name);
  await page.getByLabel('Email').fill(`${name}@example.com`);
  await page.getByLabel('Password').fill(PASSWORD);
  await press(page, 'Sign up');
  await page.waitForURL(/\/account/);
  await open(`${site.url}/posts/${post}`);
  await expect(page.getByRole('link', { name: 'edit', exact: true })).toBeVisible();
  await expect(header.getByText('guest', { exact: true })).toHaveCount(0);
});

test('an admin copies the snippet, and adds, tests, switches on and removes a webhook', async ({
  page,
  open,
  site,
  blog,
  become,
}) => {
  const admin = await become('admin');
  await open(`${site.url}/admin`);
  await expect(page.locator('.snippet').first()).toContainText(`<script async src="${site.url}/embed.js"></script>`);
  await expect(page.locator('.snippet').first()).toContainText(blog.origin);
  const receiver = await startReceiver();
  await open(`${site.url}/admin/webhooks`);
  await page.getByLabel('URL', { exact: true }).fill(receiver.url);
  await press(page, 'Add webhook');
  await page.waitForURL(/done=save/);
  await ready(page).then(() => expectAccessible(page));
  const card = page.locator('.card', { hasText: receiver.url });
  await card.getByRole('button', { name: 'Send a test' }).click();
  await expect(page.getByText('The receiver accepted a test event.')).toBeVisible();

  receiver.answer = (response) => response.writeHead(410).end();
  ok(await postComment(admin, { postId: await seedPost(admin), body: 'Hello' }));
  await expect.poll(async () => ok(await loadWebhooks(admin)).some(({ disabledAt }) => disabledAt)).toBe(true);
  await open(`${site.url}/admin`);
  await page.getByRole('link', { name: 'Open the webhooks' }).click();
  await expect(card).toContainText('because the receiver answered 410. Waiting events: 1.');
  receiver.answer = (response) => response.end();
  await card.getByRole('button', { name: 'Switch on' }).click();
  await page.waitForURL(/done=save/);
  await expect
    .poll(() => receiver.events().map(({ type }) => type))
    .toEqual(['test', 'comment.created', 'comment.created']);

  receiver.stop();
  await card.getByRole('button', { name: 'Remove' }).click();
  await expect(card).toHaveCount(0);
});
