import { transaction } from '@/db/engine/connection';
import { outbox } from '@/db/schema';
import { resendVerification } from '@/lib/auth/email-proof';
import { postComment } from '@/lib/comments/reply';
import { loadStuckMail } from '@/lib/notify/mail/status';
import { config, setConfig } from '@/lib/core/config/config';
import { linkIn } from '@/test/mail-server';
import { seedPost } from '@/test/seed';
import { ok } from '@/test/site';
import { expectAccessible } from '../support/axe';
import { alertOn, expect, newMember, press, test } from '../support/fixtures';

test('a member verifies their email address, is mailed a reply, unsubscribes and resets their password @both', async ({
  page,
  open,
  request,
  site: { url, smtp },
  javaScriptEnabled,
}, { project }) => {
  const before = config();
  setConfig({ ...before, SMTP_URL: smtp.url, THICKET_URL: url });
  const email = `mailed-${project.name}@example.com`;
  const mail = async (number: number) => {
    await expect.poll(() => smtp.to(email).length).toBe(number);
    return smtp.to(email)[number - 1];
  };
  const visit = async (link: string) => {
    await open(link);
    if (javaScriptEnabled) await expectAccessible(page);
  };
  try {
    await open(`${url}/signup`);
    await page.getByLabel('Name').fill(`Mailed ${project.name}`);
    await page.getByLabel('Email').fill(email);
    await page.getByLabel('Password').fill('first password');
    await press(page, 'Sign up');
    await expect(page.getByRole('status')).toContainText(`We have sent a mail to ${email}`);
    await visit(linkIn(await mail(1), '/verify'));
    await press(page, 'Verify my email address');
    await expect(page.getByText('Your email address is verified.')).toBeVisible();

    ok(await postComment(await newMember(), { postId: await seedPost(), body: `@Mailed ${project.name}, look` }));
    const notice = await mail(2);
    const header = (name: string) => notice.headers.find(({ key }) => key === name).value;
    expect(header('list-unsubscribe-post')).toBe('List-Unsubscribe=One-Click');
    await expect(
      await request.post(header('list-unsubscribe').slice(1, -1), { form: { 'List-Unsubscribe': 'One-Click' } }),
    ).toBeOK();
    await visit(`${url}/account`);
    await expect(page.getByLabel('mentions of you')).not.toBeChecked();
    await page.getByLabel('mentions of you').check();
    await press(page, 'Save choices');
    await expect(page.getByText('Saved.')).toBeVisible();
    await visit(linkIn(notice, '/unsubscribe/'));
    await press(page, 'Unsubscribe');
    await expect(page.getByText('no more mail of that kind')).toBeVisible();

    await page.context().clearCookies();
    await open(`${url}/login`);
    await page.getByRole('link', { name: 'Lost your password?' }).click();
    await page.getByLabel('Email').fill(email);
    await press(page, 'Send me a link');
    await expect(page.getByText('If that email address has an account')).toBeVisible();
    await open(linkIn(await mail(3), '/reset'));
    await page.getByLabel('New password').fill('second password');
    await press(page, 'Set password and sign in');
    await expect(page.getByRole('banner')).toContainText('Mailed');
  } finally {
    setConfig(before);
  }
});

test('an admin sees stuck mail and its cause, and sends a test mail, and a moderator sees neither', async ({
  page,
  open,
  become,
  site: { url, smtp },
}) => {
  // Mail from earlier tests would be stuck too.
  await transaction((tx) => tx.delete(outbox));
  await smtp.stop();
  const before = config();
  setConfig({ ...before, SMTP_URL: smtp.url });
  try {
    const admin = await become('admin');
    ok(await resendVerification(admin));
    await expect.poll(async () => ok(await loadStuckMail(admin)).total).toBe(1);
    await open(`${url}/admin`);
    await expect(page.getByText('1 mail is stuck')).toBeVisible();
    await expect(page.getByRole('article')).toContainText(/ECONNREFUSED.*first failed/);
    await press(page, 'Send me a test mail');
    await expect(alertOn(page)).toContainText(/not sent.*ECONNREFUSED/);
    await expectAccessible(page);

    await smtp.start();
    await press(page, 'Send me a test mail');
    await expect(page.getByText('The mail server accepted a test mail')).toBeVisible();
    expect(smtp.received.map(({ subject }) => subject)).toContain('[Thicket] Test mail');
    await expect.poll(async () => ok(await loadStuckMail(admin)).total).toBe(0);

    await become('moderator');
    await open(`${url}/admin`);
    await expect(page.getByRole('heading', { level: 2 })).toHaveText(['Activity']);
  } finally {
    setConfig(before);
  }
});

test('without a mail server, nothing that needs mail is offered', async ({ page, open, become }) => {
  await open('/login');
  await expect(page.getByRole('link', { name: 'Lost your password?' })).toHaveCount(0);
  expect((await page.goto('/forgot')).status()).toBe(404);
  await become('admin');
  await open('/admin');
  await expect(page.getByRole('heading', { level: 2 })).toHaveText([
    'First steps',
    'Activity',
    'Backups',
    'Comments on your own site',
  ]);
  await open('/account');
  await expect(page.getByText('Mail me about')).toHaveCount(0);
});
