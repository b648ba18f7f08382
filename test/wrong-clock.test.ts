// The system clock is a year ahead for a while, and then right again. What was stored meanwhile must block nothing.
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { solve } from '@/browser/proof';
import { reader, transaction } from '@/db/engine/connection';
import { findMember } from '@/db/queries/accounts/members';
import { countMail } from '@/db/queries/notify/mail';
import { needsFreshSignIn } from '@/lib/auth/confirm';
import { beginPasskeySignIn, secondStepByCode, signInWithPasskey } from '@/lib/auth/factors/sign-in';
import { signInWithPassword, startSession } from '@/lib/auth/sessions';
import { postComment } from '@/lib/comments/reply';
import { config, setConfig } from '@/lib/core/config/config';
import { claimOnce } from '@/lib/core/rate-limits/claim-once';
import { DAY, HOUR, MINUTE } from '@/lib/core/runtime/time';
import { cleanUp } from '@/lib/jobs/clean-up';
import { deliverMail } from '@/lib/notify/mail/deliver';
import { enqueue } from '@/lib/notify/mail/enqueue';
import { newChallenge, solvedChallenge } from '@/lib/spam/proof-of-work';
import { appCode, giveApp, givePasskey, ORIGIN } from './factors';
import { mailServer } from './mail-server';
import { cheapPasswordHash } from './passwords';
import { seedPost, setSettings } from './seed';
import { addMember, justSignedIn, ok, refusal, withEmptySite } from './site';
import { later, whileAYearAhead } from './clock';

withEmptySite();
let ann;
beforeEach(async () => {
  ann = await addMember('Ann', 'member', { passwordHash: cheapPasswordHash('a sample password') });
});
afterEach(() => vi.useRealTimers());

test('a rate limit starts afresh, and still holds', async () => {
  await setSettings({ commentsPerMinute: 1 });
  const postId = await seedPost(ann);
  ok(await whileAYearAhead(() => postComment(ann, { postId, body: 'One' })));
  ok(await postComment(ann, { postId, body: 'Two' }));
  expect(await postComment(ann, { postId, body: 'Three' })).toMatchObject({ code: 'rate-limited', retryAfter: 60 });
});

test('a sign-in lockout ends', async () => {
  await setSettings({ signInFailures: 1 });
  const signIn = (password: string) => signInWithPassword('ann@example.com', password, '192.0.2.1');
  await whileAYearAhead(async () => {
    await signIn('a guess');
    expect(await signIn('a sample password')).toEqual(refusal('rate-limited'));
  });
  ok(await signIn('a sample password'));
});

test('the clean-up runs again, once an hour', async () => {
  expect([await whileAYearAhead(cleanUp), await cleanUp(), await cleanUp()]).toEqual([true, true, false]);
});

test('a claim outlasts a step back of the clock that leaves its nonce valid', async () => {
  const claim = () => transaction((tx) => claimOnce(tx, 'nonce', HOUR));
  await claim();
  later(-HOUR);
  expect(await claim()).toBe(false);
});

test('an app’s code is accepted, once', async () => {
  const bob = await addMember('Bob');
  const { secret } = await whileAYearAhead(() => giveApp(bob));
  const signIn = async () =>
    secondStepByCode(await transaction((tx) => startSession(tx, bob.id, 'password')), appCode(secret));
  ok(await signIn());
  expect(await signIn()).toEqual(refusal('invalid', 'has been used'));
});

test('a challenge or a sign-in from that time does not stay fresh for a year', async () => {
  const passkey = await givePasskey(await addMember('Bob'));
  const [proof, options, viewer] = await whileAYearAhead(async () => [
    await solve(await newChallenge()),
    ok(await beginPasskeySignIn(ORIGIN)),
    justSignedIn(ann),
  ]);
  expect.soft(await solvedChallenge(proof)).toBeUndefined();
  expect.soft(await signInWithPasskey(passkey.get(options), ORIGIN)).toEqual(refusal('invalid'));
  expect.soft(needsFreshSignIn(viewer)).toBe(true);
});

async function mailServerAndQueue() {
  const smtp = await mailServer();
  onTestFinished(async () => void (await smtp.stop()));
  setConfig({ ...config(), SMTP_URL: smtp.url });
  const member = await findMember(reader(), ann.id);
  const queue = () => transaction((tx) => enqueue(tx, member, () => ({ subject: 'Hello', paragraphs: [] })));
  return { smtp, queue };
}

test('mail that was queued or postponed is sent, even behind mail that is not due', async () => {
  const { smtp, queue } = await mailServerAndQueue();
  await whileAYearAhead(() =>
    queue()
      .then(() => deliverMail())
      .then(queue),
  );
  later(MINUTE);
  await queue();
  later(-MINUTE);
  await smtp.start();
  await deliverMail();
  expect([smtp.to('ann@example.com').length, await countMail(reader())]).toEqual([2, 1]);
});

test('mail that keeps failing is given up after the usual time', async () => {
  const { queue } = await mailServerAndQueue();
  await whileAYearAhead(() => queue().then(() => deliverMail()));
  await deliverMail();
  later(5 * DAY);
  await deliverMail();
  expect(await countMail(reader())).toBe(0);
});
