import type { Page } from '@playwright/test';
import { expect, PASSWORD, press } from './fixtures';

export async function popupOf(page: Page, open: () => Promise<void>) {
  return (await Promise.all([page.waitForEvent('popup'), open()]))[0];
}

export async function signIn(page: Page, email: string, password = PASSWORD) {
  await page.getByLabel('Email').fill(email);
  await page.getByLabel('Password').fill(password);
  await press(page, 'Sign in');
}

export async function giveCode(page: Page, code: string) {
  await page.getByLabel(/^(Recovery c|C)ode/).fill(code);
  await press(page, 'Sign in');
}

export async function expectSignedIn(page: Page, name: string) {
  await expect(page.getByRole('banner')).toContainText(name);
}

/** Gives the page's browser Chromium's virtual authenticator, whose owner agrees to everything. */
export async function plugInAuthenticator(page: Page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  const abilities = { hasResidentKey: true, hasUserVerification: true, isUserVerified: true };
  await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: { protocol: 'ctap2', transport: 'internal', ...abilities },
  });
}

/** Starts from the page of second factors. */
export async function addPasskey(page: Page, name: string) {
  await page.getByRole('link', { name: 'Add a passkey' }).click();
  await page.getByLabel('Name of the passkey').fill(name);
  await page.getByLabel('Current password').fill(PASSWORD);
  await press(page, 'Add the passkey');
}
