import { setSettings } from '@/test/seed';
import { alertOn, expect, memberWithPassword, PASSWORD, press, signInAs, test, uniqueName } from '../support/fixtures';
import { expectSignedIn, signIn } from '../support/sign-in';

test('a member sees where they are signed in, and ends the session of another browser @off', async ({
  page,
  open,
  context,
  another,
}) => {
  const [member, other] = [await memberWithPassword(), await another()];
  await open('/login', other);
  await signIn(other, member.email);
  await expectSignedIn(other, member.name);
  await signInAs(context, member);
  await open('/account');
  await page.getByRole('button', { name: /^End the session of Chrom/ }).click();
  await expect(page.getByText('That session is signed out.')).toBeVisible();
  await expect(page.locator('.card')).toHaveText([/this browser/]);
  await other.goto('/account');
  await expect(other).toHaveURL(/\/login/);
});

test('an invitation lets one person in while sign-up is closed, but not with a common password @off', async ({
  page,
  open,
  become,
  another,
}) => {
  await setSettings({ signUp: 'closed' });
  await become('admin');
  await open('/admin/members');
  await page.getByRole('link', { name: 'Invite people' }).click();
  await press(page, 'Make a link');
  const link = await page.getByText(/\/signup\?invite=/).innerText();
  await expect(page.getByText('0 of 1 used')).toBeVisible();

  const [invited, name] = [await another(), uniqueName('invited')];
  await open(link, invited);
  await invited.getByLabel('Name').fill(name);
  await invited.getByLabel('Email').fill(`${name}@example.com`);
  await invited.getByLabel('Password').fill('Password123');
  await press(invited, 'Sign up');
  await expect(alertOn(invited)).toContainText('common');
  await invited.getByLabel('Password').fill(PASSWORD);
  await press(invited, 'Sign up');
  await expectSignedIn(invited, name);
  expect(await (await fetch(link)).text()).toContain('This invitation has been used');
});
