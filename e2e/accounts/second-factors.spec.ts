import type { Page } from '@playwright/test';
import { transaction } from '@/db/engine/connection';
import { updateMember } from '@/db/queries/accounts/members';
import { appCode, giveApp } from '@/test/factors';
import { linkIn } from '@/test/mail-server';
import { setSettings } from '@/test/seed';
import { expectAccessible } from '../support/axe';
import { alertOn, expect, memberWithPassword, newMember, PASSWORD, press, signInAs, test } from '../support/fixtures';
import { addPasskey, expectSignedIn, giveCode, plugInAuthenticator, signIn } from '../support/sign-in';

async function recoveryCodesOn(page: Page) {
  await expect(page.getByText('Keep these recovery codes')).toBeVisible();
  return (await page.getByRole('main').innerText()).match(/\b(\w{4}-){3}\w{4}\b/g);
}

test('a member adds a passkey, signs in with it alone and after a password, and removes it', async ({
  page,
  open,
  baseURL,
  context,
}) => {
  // Browsers offer no passkeys to an IP address.
  const [site, member] = [baseURL.replace('127.0.0.1', 'localhost'), await memberWithPassword()];
  await plugInAuthenticator(page);
  await open(`${site}/login?next=/account/factors`);
  await press(page, 'Sign in with a passkey');
  await expect(alertOn(page)).toContainText('No passkey was used');
  await signIn(page, member.email);
  await addPasskey(page, '<Laptop>');
  expect(await recoveryCodesOn(page)).toHaveLength(10);
  await page.getByRole('link', { name: 'Go on to your second factors' }).click();
  await addPasskey(page, 'Again');
  await expect(alertOn(page)).toContainText('has a passkey for your account already');
  await expectAccessible(page);

  await context.clearCookies();
  await open(`${site}/account`);
  await press(page, 'Sign in with a passkey');
  await expect(page.locator('.card', { hasText: 'this browser' })).toContainText('with a passkey');

  await context.clearCookies();
  await open(`${site}/account/factors`);
  await signIn(page, member.email);
  await press(page, 'Use a passkey');
  await page.getByLabel('Current password').fill(PASSWORD);
  await press(page, 'Remove <Laptop>');
  await expect(page.getByText('Removed.')).toBeVisible();

  await context.clearCookies();
  await open(`${site}/login`);
  await press(page, 'Sign in with a passkey');
  await expect(alertOn(page)).toContainText('not known here');
});

test('a moderator who must have a second factor adds an app, and signs in with its code and a recovery code', async ({
  page,
  open,
  context,
}) => {
  const moderator = await memberWithPassword('moderator');
  await setSettings({ staffSecondFactor: 'required' });
  await signInAs(context, moderator);
  expect((await page.goto('/admin/queue')).status()).toBe(403);
  await page.getByRole('link', { name: 'Add a second factor' }).click();
  await page.getByRole('link', { name: 'Add an authenticator app' }).click();
  const secret = new URL(await page.getByRole('link', { name: 'open it there' }).getAttribute('href')).searchParams.get(
    'secret',
  );
  await expectAccessible(page);
  await page.getByLabel('Code', { exact: true }).fill(appCode(secret));
  await page.getByLabel('Current password').fill(PASSWORD);
  await press(page, 'Add the app');
  const [recoveryCode] = await recoveryCodesOn(page);

  async function reachSecondStep() {
    await context.clearCookies();
    await open('/admin/queue');
    await signIn(page, moderator.email);
    await expect(page.getByRole('heading', { name: 'Your second factor' })).toBeVisible();
  }
  for (const code of [appCode(secret, 1), recoveryCode]) {
    await reachSecondStep();
    await open('/admin/queue');
    await giveCode(page, code);
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('Queue');
    await reachSecondStep();
    await giveCode(page, code);
    await expect(alertOn(page)).toContainText('has been used');
  }
  await expectAccessible(page);
});

test('a mailed link outlasts a scanner’s visit, works once, and leads to the second step, as a provider does @off', async ({
  page,
  open,
  site,
  context,
}) => {
  const member = await memberWithPassword();
  await transaction((tx) => updateMember(tx, member.id, { verifiedAt: 1 }));
  const { recoveryCodes } = await giveApp(member, { password: PASSWORD });
  await open(`${site.url}/login?next=/inbox`);
  await page.getByRole('link', { name: 'Mail me a link instead' }).click();
  await page.getByLabel('Email').fill(member.email);
  await press(page, 'Send me a link');
  await expect(page.getByText('a link is on its way')).toBeVisible();
  await expect.poll(() => site.smtp.to(member.email).length).toBe(1);
  const link = linkIn(site.smtp.to(member.email)[0], '/sign-in-link');
  for (const method of ['HEAD', 'GET']) expect((await fetch(link, { method })).status).toBe(200);

  await open(link);
  await press(page, 'Sign in');
  await giveCode(page, recoveryCodes[0]);
  await expect(page).toHaveURL(`${site.url}/inbox`);
  await expect.poll(() => site.smtp.to(member.email).at(-1).subject).toContain('A recovery code was used');
  expect((await fetch(link)).status).toBe(404);

  // The email address is verified, so the provider's identity joins this account.
  await context.clearCookies();
  await open(`${site.url}/login?next=/inbox`);
  await page.getByRole('link', { name: 'Continue with Sample ID' }).click();
  await page.getByLabel('Who').fill(member.name);
  await page.keyboard.press('Enter');
  await giveCode(page, recoveryCodes[1]);
  await expectSignedIn(page, member.name);
  await expect(page).toHaveURL(`${site.url}/inbox`);
});

test('the owner of an address claims the account that someone else made with it, and is told what ended @off', async ({
  page,
  site,
  another,
}) => {
  const member = await memberWithPassword();
  await giveApp(member, { password: PASSWORD });
  const impostor = await another(member);
  await page.goto(`${site.url}/sign-in-link`);
  await page.getByLabel('Email').fill(member.email);
  await press(page, 'Send me a link');
  await expect.poll(() => site.smtp.to(member.email).length).toBe(1);
  await page.goto(linkIn(site.smtp.to(member.email)[0], '/sign-in-link'));
  await expect(page.getByText('Going on ends any password')).toBeVisible();
  await press(page, 'Sign in');
  await expect(page.getByRole('status')).toContainText('every earlier way into the account has ended');
  await page.getByRole('link', { name: 'Set a password' }).click();
  await expect(page.getByRole('button', { name: 'Set a password' })).toBeVisible();
  await impostor.goto('/account');
  await signIn(impostor, member.email);
  await expect(alertOn(impostor)).toContainText('is wrong');
});

test('an admin removes the second factors that a member has lost @off', async ({ page, context, another }) => {
  const member = await newMember();
  await giveApp(member);
  const theirs = await another(member);
  await signInAs(context, await memberWithPassword('admin'));
  await page.goto(`/admin/members/${member.id}`);
  await page.getByLabel('Current password').fill(PASSWORD);
  await press(page, 'Remove their second factors');
  await expect(page.getByText('Their second factors are removed')).toBeVisible();
  await theirs.goto('/account');
  await expect(theirs).toHaveURL(/\/login/);
});
