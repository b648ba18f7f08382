import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import * as comments from '@/db/queries/comments/comments';
import { reader } from '@/db/engine/connection';
import { outbox } from '@/db/schema';
import { uploaded } from '@/test/images';
import { linkIn, mailServer } from '@/test/mail-server';
import { seedPost, setSettings } from '@/test/seed';
import { addMember, discardSite, ok, openEmptySite, refusal, reloaded } from '@/test/site';
import { requestPasswordReset, resendVerification, verifyEmail } from '@/lib/auth/email-proof';
import { changeEmail, resetPassword } from '@/lib/auth/change-account';
import { loadOwnAccount } from '@/lib/auth/own-account';
import { deleteComment } from '@/lib/comments/delete';
import { postComment } from '@/lib/comments/reply';
import { judge } from '@/lib/moderation/judge';
import { changeRole, createResetLink } from '@/lib/moderation/members/members';
import { loadInbox } from '@/lib/accounts/inbox';
import { chooseWatchScope } from '../inbox/watch';
import { createPost, editPost } from '@/lib/posts/write';
import { config, setConfig } from '@/lib/core/config/config';
import { HOUR } from '@/lib/core/runtime/time';
import { chooseMail, unsubscribe } from './choices';
import { deliverMail } from './deliver';

const VERIFIED = { verifiedAt: 1 };
let smtp, ann, bob, postId;

beforeEach(async () => {
  smtp = await mailServer();
  await openEmptySite({ SMTP_URL: smtp.url, THICKET_URL: 'https://forum.example.com' });
  [ann, bob] = [await addMember('Ann', 'member', VERIFIED), await addMember('Bob')];
  postId = await seedPost(ann, { title: 'Ünïcode\r\nBcc: x@example.com' });
});

afterEach(async () => {
  vi.useRealTimers();
  await smtp.stop();
  await discardSite();
});

const later = (ms: number) => vi.setSystemTime(Date.now() + ms);
const waiting = async () => (await reader().select().from(outbox)).length;
const tokenIn = (mail, path: string) => new URL(linkIn(mail, path)).searchParams.get('token');

test('a notice goes only to a verified email, uses the public URL, and lets no text become a header', async () => {
  await smtp.start();
  const { id } = ok(await postComment(bob, { postId, body: '> Theirs\n\nHello <b> [a link](https://example.com/)' }));
  ok(await postComment(ann, { parentId: id, body: 'to the unverified' }));
  await deliverMail();
  expect(smtp.received).toMatchObject([
    { recipients: ['ann@example.com'], subject: '[Thicket] Bob replied to you in “Ünïcode Bcc: x@example.com”' },
  ]);
  expect(smtp.received[0].text).toContain(
    `> > Theirs\n> \n> Hello <b> [a link](https://example.com/)\n\nRead and reply: https://forum.example.com/comments/${id}#c${id}`,
  );
});

test('a mention in a post is mailed with its images’ URLs, unless the post has been held since', async () => {
  await smtp.start();
  await setSettings({ newMemberImages: 'shown' });
  const { path, markdown } = await uploaded(bob);
  const id = ok(await createPost(bob, { title: 'Beans', body: `@Ann ${markdown}` }));
  const held = ok(await createPost(bob, { title: 'Peas', body: '@Ann' }));
  ok(await editPost(bob, held, { title: 'Peas', body: '@Ann, unreviewed', revision: 0, honeypot: 'filled' }));
  await deliverMail();
  expect(smtp.received).toMatchObject([{ subject: '[Thicket] Bob mentioned you in “Beans”' }]);
  expect(smtp.received[0].text).toContain(
    `](https://forum.example.com${path})\n\nRead and reply: https://forum.example.com/posts/${id}`,
  );
});

test('while the mail server is down nothing is lost, and senders that run together send each mail once', async () => {
  for (const body of ['one', 'two', 'three']) ok(await postComment(bob, { postId, body }));
  await deliverMail();
  expect(await waiting()).toBe(3);
  await smtp.start();
  later(HOUR);
  await Promise.all([deliverMail(), deliverMail(), deliverMail()]);
  expect([smtp.received.length, await waiting()]).toEqual([3, 0]);
});

test('mail is dropped if its comment has been removed meanwhile, or its mailbox does not exist', async () => {
  await smtp.start();
  ok(await deleteComment(bob, ok(await postComment(bob, { postId, body: 'oops' })).id, { scope: 'comment' }));
  ok(await resendVerification(await addMember('Nobody')));
  expect(await waiting()).toBe(2);
  await deliverMail();
  expect([smtp.received, await waiting()]).toEqual([[], 0]);
});

test('a comment that is removed just as its mail is being sent does not leave that mail empty', async () => {
  await smtp.start();
  const { id } = ok(await postComment(bob, { postId, body: 'Second thoughts' }));
  const { findComment } = comments;
  const spy = vi.spyOn(comments, 'findComment').mockImplementation(async (...args) => {
    spy.mockRestore();
    const comment = await findComment(...args);
    ok(await deleteComment(bob, id, { scope: 'comment' }));
    return comment;
  });
  await deliverMail();
  expect((await findComment(reader(), id)).status).toBe('deleted');
  expect(smtp.received).toMatchObject([{ text: expect.stringContaining('> Second thoughts') }]);
});

test('a member chooses their mail, and the link in a mail stops only its own kind', async () => {
  await smtp.start();
  const elsewhere = await seedPost();
  const subjectsAfter = async (suffix: string) => {
    ok(await postComment(bob, { postId, body: `reply ${suffix}` }));
    ok(await postComment(bob, { postId: elsewhere, body: `@Ann ${suffix}` }));
    const before = smtp.received.length;
    await deliverMail();
    return smtp.received.slice(before).map(({ subject }) => subject.split(' ')[2]);
  };
  expect(await subjectsAfter('a')).toEqual(['replied', 'mentioned']);
  const token = linkIn(smtp.received[0], '/unsubscribe/').split('/').pop();
  expect(await unsubscribe(token.replace('reply', 'mention'))).toEqual(refusal('not-found'));
  ok(await unsubscribe(token));
  expect(await subjectsAfter('b')).toEqual(['mentioned']);
  ok(await chooseMail(ann, ['reply']));
  expect(await subjectsAfter('c')).toEqual(['replied']);
});

test('moderators hear of the queue once an hour, and a held comment mails nobody else', async () => {
  await smtp.start();
  await setSettings({ premoderation: 'all' });
  await addMember('Mod', 'moderator', VERIFIED);
  for (const body of ['one', 'two']) ok(await postComment(bob, { postId, body }));
  later(HOUR + 1);
  ok(await postComment(bob, { postId, body: 'three' }));
  await deliverMail();
  expect(smtp.received.map(({ recipients }) => recipients)).toEqual([['mod@example.com'], ['mod@example.com']]);
});

test('moderators hear of a held post, and its author of the approval', async () => {
  await smtp.start();
  await setSettings({ premoderation: 'all' });
  const moderator = await addMember('Mod', 'moderator', VERIFIED);
  const id = ok(await createPost(ann, { title: 'Held', body: '' }));
  ok(await judge(moderator, { postIds: [id] }, 'approve'));
  await deliverMail();
  expect(smtp.received).toMatchObject([
    { recipients: ['mod@example.com'], subject: '[Thicket] The queue has work' },
    { recipients: ['ann@example.com'], subject: '[Thicket] A moderator approved 1 post of yours' },
  ]);
  expect(linkIn(smtp.received[1], '/posts')).toBe(`https://forum.example.com/posts/${id}`);
});

test('a reset gives one answer for any email, and its link works once and expires', async () => {
  await smtp.start();
  expect(await requestPasswordReset('Ann@example.com', 'a')).toEqual(
    await requestPasswordReset('unknown@example.com', 'a'),
  );
  ok(await requestPasswordReset('bob@example.com', 'a'));
  await deliverMail();
  const [first, second] = smtp.received.map((mail) => tokenIn(mail, '/reset'));
  expect([smtp.received.length, ok(await resetPassword(first, 'a new password'))]).toEqual([2, 'ann@example.com']);
  expect(await resetPassword(first, 'another password')).toEqual(refusal('not-found'));
  later(HOUR + 1);
  expect(await resetPassword(second, 'another password')).toEqual(refusal('not-found', 'expired'));
});

test('a link sent to an old email does not verify a new one', async () => {
  await smtp.start();
  ok(await resendVerification(bob));
  await deliverMail();
  ok(await changeEmail(bob, 'other@example.com', '', 'a'));
  await deliverMail();
  expect(await verifyEmail(tokenIn(smtp.to('bob@example.com')[0], '/verify'))).toEqual(refusal('not-found'));
  ok(await verifyEmail(tokenIn(smtp.to('other@example.com')[0], '/verify')));
});

test('without SMTP_URL nothing is queued', async () => {
  setConfig({ ...config(), SMTP_URL: undefined });
  ok(await postComment(bob, { postId, body: 'text' }));
  expect([await waiting(), await requestPasswordReset('ann@example.com', 'a')]).toEqual([0, refusal('forbidden')]);
});

test('an admin hears of comments under articles, and a moderator of all that they choose, held or not, while they moderate', async () => {
  await smtp.start();
  const [admin, moderator] = [
    await addMember('Boss', 'admin', VERIFIED),
    await addMember('Mod', 'moderator', VERIFIED),
  ];
  for (const staff of [admin, moderator]) ok(await chooseMail(staff, ['watch']));
  const article = await seedPost(undefined, { urlKey: 'blog.example.com/a', importKey: 'a' });
  ok(await postComment(bob, { postId, body: 'Unwatched' }));
  ok(await chooseWatchScope(moderator, 'all'));
  await setSettings({ premoderation: 'all' });
  const { id } = ok(await postComment(bob, { postId: article, body: 'Held' }));
  const post = ok(await createPost(bob, { title: 'New', body: 'Its text' }));
  await deliverMail();
  expect(smtp.to('boss@example.com').map(({ text }) => text)).toEqual([
    expect.stringContaining(`Approve, delete or reply: https://forum.example.com/comments/${id}/moderate`),
  ]);
  expect(smtp.to('mod@example.com').map((mail) => linkIn(mail, '/moderate'))).toEqual(
    [`comments/${id}`, `posts/${post}`].map((path) => `https://forum.example.com/${path}/moderate`),
  );
  expect((await loadInbox(moderator, 1)).items).toMatchObject([{ postTitle: 'New' }, { comment: { id } }]);

  ok(await postComment(bob, { postId, body: 'Held too' }));
  ok(await changeRole(admin, moderator.id, 'member'));
  await deliverMail();
  expect([smtp.to('mod@example.com').length, (await loadInbox(await reloaded(moderator), 1)).items]).toEqual([2, []]);
});

test('a mailed reset link verifies the email address and leads on only within the site, and a moderator’s verifies nothing', async () => {
  await smtp.start();
  const handed = new URL(ok(await createResetLink(await addMember('Mod', 'moderator'), bob.id)));
  ok(await resetPassword(handed.searchParams.get('token'), 'a new password'));
  expect((await loadOwnAccount(bob)).isVerified).toBe(false);
  for (const next of ['/posts/1/reply?kept=a', '//elsewhere.example'])
    ok(await requestPasswordReset('bob@example.com', 'ip', next));
  await deliverMail();
  const [alert, ...resets] = smtp.received;
  expect(alert.subject).toContain('Your password was changed');
  expect(resets.map((mail) => new URL(linkIn(mail, '/reset')).searchParams.get('next'))).toEqual([
    '/posts/1/reply?kept=a',
    null,
  ]);
  ok(await resetPassword(tokenIn(resets[0], '/reset'), 'a newer password'));
  expect((await loadOwnAccount(bob)).isVerified).toBe(true);
});
