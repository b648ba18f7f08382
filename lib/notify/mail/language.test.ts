import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { findMember } from '@/db/queries/accounts/members';
import * as noticeMail from '@/db/queries/notify/notice-mail';
import { MAIL_TOPICS } from '@/db/vocabulary';
import { giveApp, givePasskey } from '@/test/factors';
import { mailServer } from '@/test/mail-server';
import { seedPost, setSettings } from '@/test/seed';
import { addMember, discardSite, justSignedIn, ok, openEmptySite } from '@/test/site';
import { changeEmail, changePassword } from '@/lib/auth/change-account';
import { signUp } from '@/lib/auth/create-member';
import { requestPasswordReset } from '@/lib/auth/email-proof';
import { signInWithOAuth } from '@/lib/auth/oauth';
import { startSession } from '@/lib/auth/sessions';
import { requestSignInLink } from '@/lib/auth/sign-in-link';
import { createDownloadLink } from '@/lib/transfer/backup/download';
import { postComment } from '@/lib/comments/reply';
import { loadOwnFactors, removeFactor, renewRecoveryCodes } from '@/lib/auth/factors/manage';
import { resetAccount, resetFactors } from '@/lib/moderation/members/reset-factors';
import { secondStepByCode } from '@/lib/auth/factors/sign-in';
import { AUTO } from '@/lib/core/language/choose';
import { PSEUDO_LANGUAGE, pseudoText } from '@/lib/core/language/pseudo';
import { inLanguage } from '@/lib/core/language/scope';
import { judge } from '@/lib/moderation/judge';
import { follow } from '@/lib/comments/follow';
import { chooseWatchScope } from '../inbox/watch';
import { createPost } from '@/lib/posts/write';
import { requests } from '@/lib/core/request';
import { deliverMail } from './deliver';
import { sendTestMail } from './status';

const CONFIRMED = { password: '', ip: 'a' };
const PASSWORD = 'a few unrelated words';
let smtp;

beforeEach(async () => {
  smtp = await mailServer();
  await smtp.start();
  await openEmptySite({ SMTP_URL: smtp.url, THICKET_URL: 'https://forum.example.com' });
  await setSettings({ siteName: 'Роща', guestComments: 'open', signInLinks: 'on' });
});

afterEach(async () => {
  vi.restoreAllMocks();
  await smtp.stop();
  await discardSite();
});

const member = async (name: string, mailbox: string, columns = {}, role = 'member') =>
  justSignedIn(await addMember(name, role, { email: `${mailbox}@example.com`, verifiedAt: 1, ...columns }));
const inPseudo = (work) => inLanguage(PSEUDO_LANGUAGE, work);
const signIn = ({ id }) => transaction((tx) => startSession(tx, id, 'password'));
const asciiWords = ({ subject, text }) => `${subject} ${text}`.replace(/https:\/\/\S+/g, '').match(/[a-z]+/gi) ?? [];

/** What each mail to this mailbox says that it is in, once its subject and text have been found to agree. */
function languagesTo(mailbox: string) {
  return smtp.to(`${mailbox}@example.com`).map((mail) => {
    const language = mail.headers.find(({ key }) => key === 'content-language').value;
    if (language === PSEUDO_LANGUAGE) expect(asciiWords(mail)).toEqual([]);
    else expect(mail.subject + mail.text).not.toMatch(/[áéíóţ]/);
    return language;
  });
}

/** Sends what is queued. It must all be in the pseudo-language, and have exactly these subjects. */
async function expectTranslated(subjects: string[]) {
  await deliverMail();
  const mailboxes = new Set(smtp.received.map(({ recipients }) => recipients[0].split('@')[0]));
  expect(new Set([...mailboxes].flatMap(languagesTo))).toEqual(new Set([PSEUDO_LANGUAGE]));
  expect(new Set(smtp.received.map(({ subject }) => subject))).toEqual(
    new Set(subjects.map((subject) => `[Роща] ${pseudoText(subject)}`)),
  );
}

test('every mail that holds a link is translated, and so is the test mail', async () => {
  await setSettings({ language: PSEUDO_LANGUAGE });
  ok(await signUp({ name: 'Анна', email: 'anna@example.com', password: PASSWORD }, 'a'));
  ok(await requestPasswordReset('anna@example.com', 'a'));
  ok(await requestSignInLink('anna@example.com', 'a'));
  const visitor = { ip: '203.0.113.7', name: 'Ким', email: 'kim@example.com' };
  ok(await postComment(null, { postId: await seedPost(), body: 'Привет', visitor }));
  ok(await sendTestMail(await member('Ольга', 'olga', {}, 'admin')));
  await expectTranslated([
    'Verify your email address',
    'Set a new password',
    'Your link to sign in',
    'Confirm your email address',
    'Test mail',
  ]);
});

test('every alert is translated', async () => {
  const chosen = { language: PSEUDO_LANGUAGE };
  const [admin, anna, boris] = [
    await member('Ольга', 'olga', chosen, 'admin'),
    await member('Анна', 'anna', chosen),
    await member('Борис', 'boris', chosen),
  ];
  const { recoveryCodes } = await giveApp(anna);
  await givePasskey(anna);
  ok(await secondStepByCode(await signIn(anna), recoveryCodes[0]));
  ok(await renewRecoveryCodes(anna, CONFIRMED));
  const [passkey] = ok(await loadOwnFactors(anna)).passkeys;
  for (const which of [passkey.id, 'authenticator']) ok(await removeFactor(anna, which, CONFIRMED));
  await giveApp(boris);
  ok(await resetFactors(admin, boris.id, CONFIRMED));
  await giveApp(boris);
  ok(await resetAccount('boris@example.com'));
  ok(await changeEmail(boris, 'other@example.com', '', 'a'));
  ok(await changePassword(boris, { current: '', password: PASSWORD, sessionToken: '' }, 'a'));
  ok(await createDownloadLink(admin, 'export', '', 'a'));
  await expectTranslated([
    'An authenticator app was added to your account',
    'A passkey was added to your account',
    'A recovery code was used to sign in (9 codes left)',
    'Your recovery codes were replaced',
    'A passkey was removed from your account',
    'The authenticator app was removed from your account',
    'Your second factors were removed by an admin',
    'Your second factors were removed by the site’s operator',
    'Your email address was changed to another',
    'Verify your email address',
    'Your password was changed',
    'A copy of the whole site was downloaded with your account',
  ]);
});

test('every notice is translated, with its hold reason and its footer', async () => {
  await setSettings({ language: PSEUDO_LANGUAGE });
  const [anna, boris, vera] = [
    await member('Анна', 'anna'),
    await member('Борис', 'boris'),
    await member('Вера', 'vera'),
  ];
  const moderator = await member('Ольга', 'olga', {}, 'moderator');
  ok(await chooseWatchScope(moderator, 'all'));
  const postId = ok(await createPost(anna, { title: 'Бобы', body: '@Вера привет' }));
  ok(await follow(vera, { postId }, 'follow'));
  ok(await postComment(boris, { postId, body: 'Один' }));
  ok(await postComment(boris, { postId, body: '@Вера два' }));
  await setSettings({ premoderation: 'all' });
  const held = ok(await createPost(boris, { title: 'Горох', body: 'Три' }));
  ok(await postComment(null, { postId, body: 'Четыре', visitor: { ip: '203.0.113.7', name: 'Ким' } }));
  await deliverMail();
  ok(await judge(moderator, { postIds: [held] }, 'approve'));
  await expectTranslated([
    'Анна posted “Бобы”',
    'Анна mentioned you in “Бобы”',
    'Борис replied to you in “Бобы”',
    'Борис mentioned you in “Бобы”',
    'Борис commented in “Бобы”',
    'Борис posted “Горох”',
    'Ким (guest) commented in “Бобы”',
    'The queue has work',
    'A moderator approved 1 post of yours',
  ]);
  const topics = smtp.received.map(({ text }) => /\/unsubscribe\/\d+\.(\w+)/.exec(text)[1]);
  expect(new Set(topics)).toEqual(new Set(MAIL_TOPICS));
  expect(smtp.received.filter(({ text }) => text.includes(pseudoText('It waits for a moderator')))).toHaveLength(2);
});

test.each([
  ['en', PSEUDO_LANGUAGE],
  [PSEUDO_LANGUAGE, 'en'],
])('a recipient’s choice of %s wins over the site’s, the sender’s and the request’s %s', async (chosen, other) => {
  await setSettings({ language: other });
  const anna = await member('Анна', 'anna', { language: chosen, lastLanguage: other }, 'admin');
  const [boris, postId] = [
    await member('Борис', 'boris', { language: other }),
    await seedPost(anna, { title: 'Бобы' }),
  ];
  await inLanguage(other, async () => {
    ok(await postComment(boris, { postId, body: 'Привет' }));
    ok(await requestPasswordReset('anna@example.com', 'a'));
    ok(await createDownloadLink(anna, 'export', '', 'a'));
    ok(await sendTestMail(anna));
    await deliverMail();
  });
  expect(languagesTo('anna')).toEqual(Array(4).fill(chosen));
});

test('one notice reaches each member in their own language, by one statement for each language', async () => {
  const postId = await seedPost(undefined, { title: 'Бобы' });
  const followers = {
    chosen: { language: PSEUDO_LANGUAGE },
    english: { language: 'en' },
    undecided: { lastLanguage: PSEUDO_LANGUAGE },
    withdrawn: { language: 'tlh' },
  };
  for (const [name, columns] of Object.entries(followers))
    ok(await follow(await member(name, name, columns), { postId }, 'follow'));
  const insert = vi.spyOn(noticeMail, 'insertNoticeMails');
  ok(await postComment(await member('Борис', 'boris'), { postId, body: 'Привет' }));
  await deliverMail();
  expect(Object.keys(followers).map(languagesTo)).toEqual([[PSEUDO_LANGUAGE], ['en'], ['en'], ['en']]);
  expect(insert).toHaveBeenCalledTimes(2);
});

test('under “auto”, a new account’s mail is in the language that it was made in', async () => {
  await setSettings({ language: AUTO });
  const visitor = { ip: '203.0.113.7', name: 'Ким', email: 'kim@example.com' };
  const identity = {
    issuer: 'https://id.example.com',
    subject: '1',
    email: 'vera@example.com',
    isEmailVerified: false,
  };
  await inPseudo(async () => {
    ok(await signUp({ name: 'Анна', email: 'anna@example.com', password: PASSWORD }, 'a'));
    ok(await signInWithOAuth(identity, 'a'));
    ok(await postComment(null, { postId: await seedPost(), body: 'Привет', visitor }));
  });
  await deliverMail();
  expect(['anna', 'vera', 'kim'].map(languagesTo)).toEqual(Array(3).fill([PSEUDO_LANGUAGE]));
});

test('under “auto”, mail is in the language of the last sign-in from a browser, and in English before any', async () => {
  await setSettings({ language: AUTO });
  const anna = await member('Анна', 'anna');
  const askForMail = async () => {
    ok(await requestPasswordReset('anna@example.com', 'a'));
    await deliverMail();
  };
  await inPseudo(askForMail);
  await inPseudo(() => requests.run({}, () => signIn(anna)));
  await askForMail();
  await signIn(anna);
  expect((await findMember(reader(), anna.id)).lastLanguage).toBe(PSEUDO_LANGUAGE);
  await requests.run({}, () => signIn(anna));
  await askForMail();
  expect(languagesTo('anna')).toEqual(['en', PSEUDO_LANGUAGE, 'en']);
});
