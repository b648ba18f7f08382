import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { solve } from '@/browser/proof';
import { reader, transaction } from '@/db/engine/connection';
import { updateMember } from '@/db/queries/accounts/members';
import { attempts, guestIps, members, outbox } from '@/db/schema';
import { startReceiver } from '@/test/receiver';
import { rowOf, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, reloaded, withEmptySite } from '@/test/site';
import { changeName } from '../auth/change-account';
import { signUp, signUpAndIn } from '../auth/create-member';
import { deleteAccountFromFrame } from '../accounts/delete-account';
import { verifyEmail } from '../auth/email-proof';
import { signInWithPassword, viewerOfSession } from '../auth/sessions';
import { editComment } from './edit';
import { postComment } from './reply';
import { createHandover, takeHandover } from '../embed/handover';
import { judge } from '../moderation/judge';
import { loadManagedMember, loadMembers } from '../moderation/members/member-list';
import { banMember, changeRole, unbanMember } from '../moderation/members/members';
import { undo } from '../moderation/undo';
import { loadInbox } from '../accounts/inbox';
import { findFaults } from '../site/check';
import { cleanUp } from '../jobs/clean-up';
import { config, setConfig } from '../core/config/config';
import { postFeed } from '../site/feeds';
import { parseThreadOptions } from '../thread/options';
import { loadThreadPage } from '../thread/page';
import { DAY, HOUR } from '../core/runtime/time';
import { adoptGuest } from '../auth/adopt-guest';
import { newChallenge } from '../spam/proof-of-work';

withEmptySite({ SMTP_URL: 'smtp://127.0.0.1:1' });
const IP = '203.0.113.7';
let postId, ann, moderator;
let texts = 0;

beforeEach(async () => {
  await setSettings({ guestComments: 'open' });
  [ann, moderator] = [await addMember('Ann'), await addMember('Mod', 'moderator')];
  postId = await seedPost(ann);
});
afterEach(() => void vi.useRealTimers());

const proof = async () => solve(await newChallenge());
const send = (actor, visitor = {}, input = {}) =>
  postComment(actor, { postId, body: `Text ${++texts}`, visitor: { ip: IP, name: 'Kim', ...visitor }, ...input });
async function newGuest(visitor = {}) {
  const { id, guestSession, isPending } = ok(await send(null, visitor));
  return { id, isPending, guest: await viewerOfSession(guestSession) };
}
const guests = async () => (await reader().select().from(members)).filter(({ kind }) => kind === 'guest');
const mailsTo = async (email) => (await reader().select().from(outbox)).filter(({ recipient }) => recipient === email);
const signedUp = async (name: string) =>
  viewerOfSession(
    ok(await signUpAndIn({ name, email: `${name}@example.com`, password: 'a sample password' }, 'elsewhere')),
  );
const later = (ms: number) => vi.setSystemTime(Date.now() + ms);

test('guests are marked, share names with each other but not with a member, and are found by name', async () => {
  await newGuest({ proof: await proof() });
  const { guest } = await newGuest({ proof: await proof() });
  const { comments } = await loadThreadPage(null, postId, parseThreadOptions({ author: 'kim' }));
  expect(comments.map(({ text }) => [text.author.name, text.author.badge === 'guest'])).toEqual(
    Array(2).fill(['Kim', true]),
  );
  expect(await postFeed(postId)).toContain('Kim (guest)');
  expect([await send(null, { name: 'ａNN' }), await changeName(guest, 'ann')]).toEqual(
    Array(2).fill(refusal('conflict', 'belongs to a member')),
  );
  expect(await changeRole(await addMember('Boss', 'admin'), guest.id, 'moderator')).toEqual(refusal('forbidden'));
});

test('a comment that is refused, or sent twice, leaves no further guest and no mail', async () => {
  const email = 'kim@example.com';
  expect(await send(null, { email }, { postId: 99 })).toEqual(refusal('not-found'));
  expect(await send(null, { email: 'kim' })).toEqual(refusal('invalid', 'not an email'));
  expect([await guests(), await mailsTo(email)]).toEqual([[], []]);
  const twice = (await Promise.all([1, 2].map(() => send(null, {}, { body: 'Same' })))).map(ok);
  expect([twice[0].id, twice.filter(({ guestSession }) => guestSession).length]).toEqual([twice[1].id, 1]);
  expect(await guests()).toHaveLength(1);
  expect(ok(await send(null, { name: 'Lee' }, { body: 'Same' })).id).not.toBe(twice[0].id);
});

test('with the setting off, new and known guests must sign in', async () => {
  const { guest } = await newGuest();
  await setSettings({ guestComments: 'off' });
  expect([await send(null), await send(guest)]).toEqual(Array(2).fill(refusal('signed-out')));
});

test('a comment or an edit is held unless its proof is solved, ours, fresh and unused', async () => {
  const [good, stale] = [await proof(), await proof()];
  const { id, guest, isPending } = await newGuest({ proof: good });
  expect(isPending).toBe(false);
  const forged = await solve((await newChallenge()).replace(/^1/, '2'));
  const unsolved = (await proof()).replace(/\d+$/, (number) => String(Math.abs(number - 1)));
  for (const bad of [undefined, good, forged, unsolved])
    expect(ok(await send(guest, { proof: bad })).isPending).toBe(true);
  later(HOUR + 1);
  expect(
    ok(await editComment(guest, id, { body: 'New', revision: 0, visitor: { ip: IP, proof: stale } })).isPending,
  ).toBe(true);
});

test('“moderated” holds a guest’s comments until one of that guest’s is approved', async () => {
  await setSettings({ guestComments: 'moderated' });
  const { id, guest, isPending } = await newGuest({ proof: await proof() });
  ok(await judge(moderator, { commentIds: [id] }, 'approve'));
  const [own, namesake] = [ok(await send(guest, { proof: await proof() })), await newGuest({ proof: await proof() })];
  expect([isPending, own.isPending, namesake.isPending]).toEqual([true, false, true]);
});

test('limits count by IP, whatever the cookie', async () => {
  await setSettings({ commentsPerMinute: 2 });
  await newGuest();
  await newGuest();
  expect(await send(null)).toEqual(refusal('rate-limited', 'from one IP address'));
  ok(await send(null, { ip: '203.0.113.8' }));
});

test('a ban covers an IP for guests and sign-ups until it ends or is undone, and the IP is never stored', async () => {
  const { guest } = await newGuest();
  expect(await banMember(moderator, guest.id, { ipDays: 91 })).toEqual(refusal('invalid'));
  const { entryId } = ok(await banMember(moderator, guest.id, { ipDays: 2 }));
  const account = { name: 'Kim', email: 'kim@example.com', password: 'long enough' };
  expect([await send(null), await signUp(account, IP)]).toEqual(Array(2).fill(refusal('forbidden', 'your network')));
  ok(await send(ann));
  ok(await undo(moderator, entryId));
  ok(await send(null));

  ok(await banMember(moderator, guest.id, { ipDays: 2 }));
  ok(await deleteAccountFromFrame(await reloaded(guest)));
  expect(await send(null)).toEqual(refusal('forbidden'));
  later(2 * DAY + 1);
  ok(await send(null));
  expect(
    JSON.stringify([await reader().select().from(guestIps), await reader().select().from(attempts)]),
  ).not.toContain(IP);
  later(31 * DAY);
  await cleanUp();
  expect(await reader().select().from(guestIps)).toEqual([]);
});

test.each(['kim@example.com', 'ann@example.com'])(
  '%s gets one confirmation, and nothing more until it confirms',
  async (email) => {
    const { id, guest } = await newGuest({ email, proof: await proof() });
    await newGuest({ email: email.toUpperCase(), ip: '203.0.113.8' });
    ok(await postComment(moderator, { parentId: id, body: 'Too early' }));
    const mails = await mailsTo(email);
    expect(mails).toMatchObject([{ subject: '[Thicket] Confirm your email address' }]);
    ok(await verifyEmail(/token=(\S+)/.exec(mails[0].text)[1]));
    ok(await postComment(moderator, { parentId: id, body: 'Now' }));
    expect((await mailsTo(email)).map(({ topic }) => topic).sort()).toEqual([null, 'reply']);

    ok(await deleteAccountFromFrame(guest));
    expect([(await rowOf(id)).body, await mailsTo(email)]).toEqual(['', []]);
    expect((await guests()).find(({ id }) => id === guest.id)).toMatchObject({ name: '[deleted]', contactEmail: null });
  },
);

test('a new account takes over a guest’s comments, notices and ban, and an older one takes nothing', async () => {
  later(1_000);
  const { id, guest } = await newGuest({ proof: await proof() });
  ok(await postComment(ann, { parentId: id, body: 'A reply' }));
  ok(await adoptGuest(guest, { ...ann, signedUpHere: true }));
  expect((await rowOf(id)).authorId).toBe(guest.id);
  ok(await banMember(moderator, guest.id, { reason: 'Rude' }));
  const kim = await signedUp('Kim');
  ok(await adoptGuest(guest, kim));
  expect([(await rowOf(id)).authorId, await reloaded(guest), await findFaults()]).toEqual([kim.id, null, []]);
  expect([(await loadInbox(kim, 1)).items.length, (await reloaded(kim)).ban]).toEqual([
    1,
    expect.stringContaining('Rude'),
  ]);
});

test('a newer account takes over in a frame only if it was made in that browser', async () => {
  const { id, guest } = await newGuest();
  const inFrame = async (viewer) => viewerOfSession(ok(await takeHandover(ok(await createHandover(viewer)))));
  const lee = await signedUp('Lee');
  const visiting = await viewerOfSession(ok(await signInWithPassword('lee@example.com', 'a sample password', 'a')));
  for (const next of [visiting, await inFrame(visiting)]) ok(await adoptGuest(guest, next));
  expect((await rowOf(id)).authorId).toBe(guest.id);
  ok(await adoptGuest(guest, await inFrame(lee)));
  expect((await rowOf(id)).authorId).toBe(lee.id);
});

describe.each([
  ['erases their data', async (guest) => (ok(await deleteAccountFromFrame(guest)), guest.id)],
  [
    'signs up from elsewhere',
    async (guest) => {
      const member = await signedUp('Kim');
      ok(await adoptGuest(guest, member));
      return member.id;
    },
  ],
])('when a guest who is banned with their IP %s', (_what, leave) => {
  test.each([
    ['lifted', (id) => unbanMember(moderator, id)],
    ['undone', (_id, entryId) => undo(moderator, entryId)],
  ])('the ban holds, is listed, and can be %s', async (_how, end) => {
    const { guest } = await newGuest();
    const { entryId } = ok(await banMember(moderator, guest.id, { reason: 'Rude', ipDays: 30 }));
    const id = await leave(await reloaded(guest));
    const banned = async () => ok(await loadMembers(moderator, { find: '', banned: true }, 1)).items;
    expect([await send(null, { name: 'Lee' }), await banned()]).toMatchObject([
      refusal('forbidden', 'network'),
      [{ id }],
    ]);
    expect(ok(await loadManagedMember(moderator, id)).ip.bannedUntil).toBeGreaterThan(Date.now());
    ok(await end(id, entryId));
    expect([(await send(null, { name: 'Lee' })).ok, await banned(), await findFaults()]).toEqual([true, [], []]);
  });
});

test('check names a guest who has a role', async () => {
  const { guest } = await newGuest();
  await transaction((tx) => updateMember(tx, guest.id, { role: 'admin' }));
  expect(await findFaults()).toMatchObject([{ message: expect.stringContaining(`Account: ${guest.id} is a guest`) }]);
});

describe('Akismet', () => {
  test.each([
    ['false', (response) => response.end('false'), null],
    ['true', (response) => response.end('true'), 'Akismet takes it for spam'],
    ['invalid', (response) => response.end('invalid'), 'Akismet did not check it. It refused THICKET_AKISMET_KEY'],
    [
      'an error',
      (response) => response.writeHead(500).end('false'),
      'Akismet did not check it. It answered 500, with no verdict',
    ],
    ['nothing', () => {}, 'Akismet did not check it. It took more than 5 seconds'],
  ])('answers %s', async (_name, answer, holdReason) => {
    const akismet = Object.assign(await startReceiver(), { answer });
    setConfig({ ...config(), THICKET_AKISMET_KEY: 'a-key', THICKET_AKISMET_URL: akismet.url });
    ok(await send(ann));
    const { id } = await newGuest({ proof: await proof() }).finally(akismet.stop);
    expect((await rowOf(id)).holdReason).toBe(holdReason);
    expect(akismet.received.map(({ body }) => Object.fromEntries(new URLSearchParams(body)))).toMatchObject([
      { api_key: 'a-key', user_ip: IP, comment_author: 'Kim', comment_content: `Text ${texts}` },
    ]);
  });
});
