import type { Page } from '@playwright/test';
import { freePort } from '@/scripts/free-port.mjs';
import { seedPost, setSettings } from '@/test/seed';
import { startServer } from '@/test/server';
import { addMember, siteEnvironment } from '@/test/site';
import { expectAccessible } from '../support/axe';
import { alertOn, expect, press, ready, signInAs, test as base } from '../support/fixtures';
import { startIdentityServer } from '../support/identity-server';

/** `url` is that of a server where people sign in only through providers. */
const test = base.extend<{ url: string }>({
  url: async ({}, use) => {
    const PORT = String(await freePort());
    const identity = await startIdentityServer(`http://127.0.0.1:${PORT}`);
    const server = await startServer({
      ...siteEnvironment(),
      ...{
        PORT,
        THICKET_PASSWORD_SIGN_IN: 'off',
        THICKET_OIDC_NAME: 'Sample ID',
        THICKET_OIDC_ISSUER: identity.issuer,
      },
      ...{ THICKET_OIDC_CLIENT_ID: 'thicket', THICKET_OIDC_CLIENT_SECRET: 'a test secret' },
      ...{ THICKET_GITHUB_CLIENT_ID: 'a-github-id', THICKET_GITHUB_CLIENT_SECRET: 'unused' },
    });
    await use(server.url);
    await server.stop();
    identity.stop();
  },
});

async function through(page: Page, link: string, who: string) {
  await page.context().clearCookies({ domain: 'localhost' });
  await page.getByRole('link', { name: link }).click();
  await page.getByLabel('Who').fill(who);
  await page.keyboard.press('Enter');
}

test('a newcomer signs in through OpenID Connect and is back where they were, unless sign-up is closed @off', async ({
  page,
  url,
}, { project }) => {
  const post = await seedPost();
  await page.goto(`${url}/login?next=/posts/${post}/reply`);
  await expect(page.getByLabel('Password')).toHaveCount(0);
  await through(page, 'Continue with Sample ID', '');
  await expect(alertOn(page)).toContainText('cancelled');

  await setSettings({ signUp: 'closed' });
  await page.goto(`${url}/login?next=/posts/${post}/reply`);
  await through(page, 'Continue with Sample ID', `newcomer-${project.name}`);
  await expect(alertOn(page)).toContainText('Sign-up is closed');
  await setSettings({ signUp: 'open' });
  await through(page, 'Continue with Sample ID', `newcomer-${project.name}`);
  await expect(page).toHaveURL(`${url}/posts/${post}/reply`);
  await expect(page.getByRole('banner')).toContainText(`newcomer-${project.name}`);
});

test('a newcomer whose provider gives an email address as their name is asked for one, and then goes on', async ({
  page,
  url,
}, { project }) => {
  const [post, taken] = [await seedPost(), await addMember(`Taken ${project.name}`)];
  await page.goto(`${url}/login?next=/posts/${post}/reply`);
  await through(page, 'Continue with Sample ID', `nameless-${project.name}`);
  await expect(page.getByRole('heading', { name: 'Choose your name' })).toBeVisible();
  expect(await page.content()).not.toContain('nameless');
  await expectAccessible(page);
  await page.getByLabel('Name').fill(taken.name);
  await press(page, 'Continue');
  await expect(alertOn(page)).toContainText('is taken');
  await page.getByLabel('Name').fill(`Chosen ${project.name}`);
  await press(page, 'Continue');
  await expect(page).toHaveURL(`${url}/posts/${post}/reply`);
  await expect(page.getByRole('banner')).toContainText(`Chosen ${project.name}`);
});

test('an unverified email address joins no account until its member links it, which they must confirm first @both', async ({
  page,
  url,
  context,
  javaScriptEnabled,
}, { project }) => {
  const holder = `unverified-${project.name}`;
  const member = await addMember(holder, 'member', { verifiedAt: 1 });
  await page.goto(`${url}/login`);
  await through(page, 'Continue with Sample ID', holder);
  await expect(alertOn(page)).toContainText('already has that email address');

  await signInAs(context, member);
  await page.goto(`${url}/login/oidc?link=forged&next=/account`);
  await expect(alertOn(page)).toContainText('Nothing was linked');
  await page.getByRole('link', { name: 'Link Sample ID' }).click();
  if (javaScriptEnabled) await ready(page);
  await press(page, 'Link Sample ID');
  if (!javaScriptEnabled) await page.getByRole('link', { name: 'Continue with Sample ID' }).click();
  await expect(page.getByRole('button', { name: 'Unlink Sample ID' })).toBeVisible();

  await context.clearCookies();
  await page.goto(`${url}/login`);
  await through(page, 'Continue with Sample ID', holder);
  await expect(page.getByRole('banner')).toContainText(holder);

  const toGitHub = (await page.request.get(`${url}/login/github`, { maxRedirects: 0 })).headers().location;
  expect(Object.fromEntries(new URL(toGitHub).searchParams)).toMatchObject({
    client_id: 'a-github-id',
    redirect_uri: `${url}/api/auth/callback/github`,
  });
});
