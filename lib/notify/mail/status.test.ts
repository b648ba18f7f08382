import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { mailServer } from '@/test/mail-server';
import { addMember, discardSite, ok, openEmptySite, refusal } from '@/test/site';
import { resendVerification } from '@/lib/auth/email-proof';
import { FOREVER } from '@/lib/access/viewer';
import { config, setConfig } from '@/lib/core/config/config';
import { HOUR } from '@/lib/core/runtime/time';
import { deliverMail } from './deliver';
import { loadStuckMail, sendTestMail } from './status';

let smtp, admin;

beforeEach(async () => {
  smtp = await mailServer();
  await openEmptySite({ SMTP_URL: smtp.url });
  admin = await addMember('Boss', 'admin');
});

afterEach(async () => {
  vi.useRealTimers();
  await smtp.stop();
  await discardSite();
});

test('stuck mail is counted by cause since its first failure, until it has been sent', async () => {
  const start = Date.now();
  vi.setSystemTime(start);
  for (const name of ['Ann', 'Bob']) ok(await resendVerification(await addMember(name)));
  expect(ok(await loadStuckMail(admin))).toEqual({ total: 0, causes: [] });
  for (const hours of [0, 1, 2]) {
    vi.setSystemTime(start + hours * HOUR);
    await deliverMail();
  }
  expect(ok(await loadStuckMail(admin))).toEqual({
    total: 2,
    causes: [{ mails: 2, since: start, cause: expect.stringContaining('ECONNREFUSED') }],
  });
  await smtp.start();
  vi.setSystemTime(start + 3 * HOUR);
  await deliverMail();
  expect(ok(await loadStuckMail(admin)).total).toBe(0);
});

test('a test mail says why it failed and is not retried, or reaches the admin', async () => {
  expect(await sendTestMail(admin)).toEqual(refusal('unavailable', 'ECONNREFUSED'));
  await smtp.start();
  expect(ok(await sendTestMail(admin))).toBe('boss@example.com');
  await deliverMail();
  expect(smtp.received).toMatchObject([{ recipients: ['boss@example.com'], subject: '[Thicket] Test mail' }]);
});

test('test mails are limited, and failed ones count', async () => {
  for (let tries = 0; tries < 10; tries++) expect(await sendTestMail(admin)).toEqual(refusal('unavailable'));
  await smtp.start();
  expect([await sendTestMail(admin), smtp.received]).toEqual([refusal('rate-limited'), []]);
});

test('an admin without an email is told to add one', async () => {
  expect(await sendTestMail(await addMember('Root', 'admin', { email: null }))).toEqual(refusal('invalid', 'no email'));
});

test.each([loadStuckMail, sendTestMail])('%o is refused to all but admins, and without SMTP_URL', async (useCase) => {
  await smtp.start();
  expect(await useCase(null)).toEqual(refusal('signed-out'));
  const banned = await addMember('Banned', 'admin', { bannedUntil: FOREVER });
  for (const actor of [await addMember('Ann'), await addMember('Mod', 'moderator'), banned])
    expect(await useCase(actor), actor.name).toEqual(refusal('forbidden'));
  setConfig({ ...config(), SMTP_URL: undefined });
  expect([await useCase(admin), smtp.received]).toEqual([refusal('forbidden', 'does not send mail'), []]);
});
