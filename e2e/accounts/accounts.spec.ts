import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Page } from '@playwright/test';
import { createApiToken, viewerOfApiToken } from '@/lib/auth/api-tokens';
import { changeRole } from '@/lib/moderation/members/members';
import { cheapPasswordHash } from '@/test/passwords';
import { seedComment, seedPost } from '@/test/seed';
import { ok } from '@/test/site';
import { alertOn, commentOn, expect, newMember, PASSWORD, press, signInAs, test } from '../support/fixtures';
import { signIn } from '../support/sign-in';

const passwordHash = cheapPasswordHash(PASSWORD);

const signOutButton = (page: Page) => page.getByRole('banner').getByRole('button', { name: 'Sign out' });

test('a reader who wants to reply writes, signs up and finds their text @both', async ({ page, open }, { project }) => {
  const post = await seedPost();
  const id = await seedComment(post, null, 'Sample', 'A question');
  const taken = await newMember();
  await open(`/posts/${post}`);
  await commentOn(page, id).link('reply').click();
  await page.getByLabel('Your reply').fill('Written first');
  await press(page, 'Post reply');
  await expect(page.getByText('Sign in to post your comment. Your text is kept')).toBeVisible();
  await page.getByRole('link', { name: 'Create an account' }).click();
  await page.getByLabel('Name').fill(taken.name.toUpperCase());
  await page.getByLabel('Email').fill(`ann-${project.name}@example.com`);
  await page.getByLabel('Password').fill(PASSWORD);
  await press(page, 'Sign up');
  await expect(alertOn(page)).toContainText('is taken');
  await expect(page.getByLabel('Email')).toHaveValue(`ann-${project.name}@example.com`);
  await page.getByLabel('Name').fill(`ok 🙂 ${project.name}`);
  await page.getByLabel('Password').fill(PASSWORD);
  await press(page, 'Sign up');
  await expect(page).toHaveURL(new RegExp(`/comments/${id}/reply`));
  await expect(page.getByLabel('Your reply')).toHaveValue('Written first');
  await expect(page.getByRole('banner')).toContainText(`ok 🙂 ${project.name}`);
  expect((await page.goto('/admin')).status()).toBe(403);

  await signOutButton(page).click();
  await page.getByRole('banner').getByRole('link', { name: 'Sign in' }).click();
  await signIn(page, `Ann-${project.name}@Example.com`, 'not the password');
  await expect(alertOn(page)).toContainText('is wrong');
  await signIn(page, `Ann-${project.name}@Example.com`);
  await expect(signOutButton(page)).toBeVisible();
});

test('signing in never leads to another site @both', async ({ page, open }) => {
  const { name } = await newMember('member', { passwordHash });
  await open('/login?next=//127.0.0.1:9/elsewhere');
  await signIn(page, `${name}@example.com`);
  await expect(page).toHaveURL('/');
});

test('a copy of the cookie is worthless after signing out @off', async ({ page, open, become, context }) => {
  await become();
  const cookies = await context.cookies();
  await open('/account');
  await signOutButton(page).click();
  await expect(page.getByRole('banner').getByRole('link', { name: 'Sign in' })).toBeVisible();
  await context.addCookies(cookies);
  await page.goto('/account');
  await expect(page).toHaveURL('/login?next=%2Faccount');
});

test('a member changes name and password, which signs their other browser out @off', async ({
  page,
  open,
  context,
  another,
}) => {
  const member = await newMember('member', { passwordHash });
  await signInAs(context, member);
  const elsewhere = await another(member);
  const token = ok(await createApiToken(member, 'A script', PASSWORD, 'a'));
  await open('/account');
  await page.getByLabel('Name').fill(`${member.name} renamed`);
  await press(page, 'Change name');
  await expect(page.getByRole('banner')).toContainText('renamed');
  await page.getByLabel('Current password').fill(PASSWORD);
  await page.getByLabel('New password').fill('another password');
  await page.getByLabel('Keep my API tokens').first().check();
  await press(page, 'Change password');
  await expect(page.getByText('Your password is changed')).toBeVisible();
  expect(await viewerOfApiToken(token)).toMatchObject({ id: member.id });

  await elsewhere.goto('/account');
  await signIn(elsewhere, `${member.name}@example.com`, 'another password');
  await expect(elsewhere).toHaveURL('/account');
  await press(elsewhere, 'Sign out everywhere');
  await expect(signOutButton(elsewhere)).toBeHidden();
  expect(await viewerOfApiToken(token)).toBeNull();
  await page.reload();
  await expect(page).toHaveURL(/\/login/);
});

test('a change of role holds on the next request', async ({ page, become }) => {
  const [member, admin] = [await become(), await newMember('admin')];
  ok(await changeRole(admin, member.id, 'moderator'));
  expect((await page.goto('/admin')).status()).toBe(200);
  expect((await page.goto('/admin/settings')).status()).toBe(403);
  ok(await changeRole(admin, member.id, 'member'));
  expect((await page.goto('/admin')).status()).toBe(403);
});

test('a member downloads their words and deletes their account @off', async ({ page, open, context }) => {
  const member = await newMember('member', { passwordHash });
  await signInAs(context, member);
  const post = await seedPost();
  const id = await seedComment(post, null, member, 'My own words');
  await seedComment(post, id, 'Other', 'An answer');
  expect((await (await page.request.get('/account/download')).json()).comments).toMatchObject([
    { body: 'My own words' },
  ]);

  await open('/account/delete');
  await page.getByLabel('Current password').fill(PASSWORD);
  await press(page, 'Delete my account');
  await expect(page.getByText('Your account is deleted.')).toBeVisible();
  await open(`/posts/${post}`);
  await expect(commentOn(page, id).header).toHaveText('[deleted]1 reply hidden');
  expect(await page.content()).not.toContain(member.name);
});

test('a member makes an API token, which works until they revoke it @both', async ({
  page,
  open,
  context,
  request,
}) => {
  const member = await newMember('member', { passwordHash });
  await signInAs(context, member);
  await open('/account/tokens');
  await page.getByLabel('What it is for').fill('A script');
  await page.getByLabel('Current password').fill('not the password');
  await press(page, 'Create token');
  await expect(alertOn(page)).toContainText('password is wrong');
  await page.getByLabel('Current password').fill(PASSWORD);
  await press(page, 'Create token');
  const headers = {
    authorization: `Bearer ${await page.locator('.secret').textContent()}`,
    origin: 'https://app.example',
  };
  expect(await (await request.get('/api/v1/me', { headers })).json()).toMatchObject({ name: member.name });
  expect((await request.post('/api/v1/posts', { headers, data: { title: 'By a program' } })).status()).toBe(201);
  expect((await page.request.get('/api/v1/me')).status()).toBe(401);
  await press(page, 'Revoke A script');
  await expect(page.getByText('You have no tokens.')).toBeVisible();
  expect((await request.get('/api/v1/me', { headers })).status()).toBe(401);
});

test('behind a proxy that rewrites Host, the form and the log name THICKET_URL @both', async ({
  page,
  open,
  server,
}) => {
  const proxy = createServer((request, response) => {
    const headers = { ...request.headers, host: new URL(server.url).host };
    const onward = forward(server.url + request.url, { method: request.method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(onward.on('error', () => response.destroy()));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  await open(`${origin}/login`);
  await signIn(page, 'anyone@example.com');
  await expect(alertOn(page)).toContainText('THICKET_URL');
  await expect
    .poll(() => server.output.stderr.split('\n').filter((line) => line.includes(origin)))
    .toEqual([expect.stringContaining('THICKET_URL')]);
  proxy.close().closeAllConnections();
});
