import { expect, onTestFinished, test, vi } from 'vitest';
import { engine, reader, transaction } from '@/db/engine/connection';
import { findMember, updateMember } from '@/db/queries/accounts/members';
import { outbox } from '@/db/schema';
import { seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { postComment } from '../comments/reply';
import { banMember } from '../moderation/members/members';
import { config, setConfig } from '../core/config/config';
import { siteSecret } from '../core/config/secret';
import { MINUTE } from '../core/runtime/time';
import { changeName } from './change-account';
import { signUp } from './create-member';
import { createSetupLink } from './first-admin';
import { permitLinking, signInWithOAuth, unlinkIdentity } from './oauth';
import { loadOwnAccount } from './own-account';
import { signInWithPassword, viewerOfSession } from './sessions';

const ISSUER = 'https://id.example.com';
withEmptySite({ THICKET_OIDC_ISSUER: ISSUER, THICKET_OIDC_CLIENT_ID: 'thicket', THICKET_PASSWORD_SIGN_IN: 'off' });

const identity = (fields = {}) => ({
  issuer: ISSUER,
  subject: 's1',
  name: 'Ann',
  email: 'ANN@example.com',
  isEmailVerified: true,
  ...fields,
});

async function enter(fields?, purpose?) {
  return viewerOfSession(ok(await signInWithOAuth(identity(fields), 'a', purpose)));
}

const linking = async (linkTo) => ({ linkTo, permit: ok(await permitLinking(linkTo, '', 'a')) });

test.each([
  [true, true, true],
  [true, false, false],
  [false, true, false],
  [false, false, false],
])('with the email address verified here (%s) and there (%s), the accounts join: %s', async (here, there, joins) => {
  const ann = await addMember('Ann', 'member', { verifiedAt: here ? 1 : null });
  if (joins) expect((await enter({ isEmailVerified: there })).id).toBe(ann.id);
  else
    expect(await signInWithOAuth(identity({ isEmailVerified: there }), 'a')).toEqual(refusal('conflict', 'link this'));
});

test('a signed-in member links an identity, unless it is another member’s, and keeps one way in', async () => {
  const [ann, bob] = [await addMember('Ann'), await addMember('Bob')];
  await enter({ email: 'unrelated@example.com' }, await linking(ann));
  expect((await enter()).id).toBe(ann.id);
  expect(await signInWithOAuth(identity(), 'a', await linking(bob))).toEqual(refusal('conflict', 'another member'));
  expect(await unlinkIdentity(ann, 'oidc')).toEqual(refusal('conflict', 'only way'));
});

test('linking takes a permit that works once, for its own session, and for 15 minutes', async () => {
  onTestFinished(() => void vi.useRealTimers());
  const [ann, elsewhere, bob] = [await enter(), await enter(), await addMember('Bob')];
  const link = (subject: string, purpose) => signInWithOAuth(identity({ subject }), 'a', purpose);
  const { permit } = await linking(ann);
  for (const purpose of [
    { linkTo: ann, permit: 'a guess' },
    { linkTo: elsewhere, permit },
    { linkTo: bob, permit },
  ])
    expect(await link('s2', purpose)).toEqual(refusal('forbidden', 'not confirmed'));
  ok(await link('s2', { linkTo: ann, permit }));
  expect(await link('s3', { linkTo: ann, permit })).toEqual(refusal('forbidden', 'not confirmed'));
  const late = await linking(ann);
  vi.setSystemTime(Date.now() + 16 * MINUTE);
  expect(await link('s3', late)).toEqual(refusal('forbidden', 'too long'));
});

test('a member is told by mail when a provider is linked, joins by its address or is unlinked, and not of signing in', async () => {
  setConfig({
    ...config(),
    SMTP_URL: 'smtp://127.0.0.1:9',
    THICKET_OIDC_NAME: 'Sample ID',
    THICKET_PASSWORD_SIGN_IN: 'on',
  });
  await enter({ subject: 'a newcomer', name: 'Bob', email: 'bob@example.com' });
  const ann = await addMember('Ann', 'member', { verifiedAt: 1 });
  await enter({ email: undefined }, await linking(ann));
  await enter();
  await enter({ subject: 's2' });
  await transaction((tx) => updateMember(tx, ann.id, { passwordHash: 'any' }));
  for (let time = 1; time <= 2; time++) ok(await unlinkIdentity(ann, 'oidc'));
  expect(await reader().select().from(outbox).orderBy(outbox.id)).toMatchObject(
    ['linked to', 'linked to', 'unlinked from'].map((words) => ({
      recipient: 'ann@example.com',
      subject: expect.stringContaining(`Sample ID was ${words} your account`),
    })),
  );
});

test('only the sign-in that creates an account counts as signing up in that browser', async () => {
  const signIns = [await enter(), await enter(), await enter({ subject: 'joins by the address' })];
  expect(signIns.map(({ signedUpHere }) => signedUpHere)).toEqual([true, false, false]);
});

test('a newcomer gets a free name, and the same subject at another issuer is someone else', async () => {
  const people = [
    await enter({ email: undefined }),
    await enter({ email: undefined, issuer: 'https://other.example' }),
    await enter({ subject: 's2', name: '\u200b' }),
  ];
  expect(people.map(({ name, role }) => `${name}, ${role}`)).toEqual([
    'Ann, member',
    'Ann 2, member',
    'Member, member',
  ]);
});

test('closed sign-up and bans hold', async () => {
  const ann = await enter();
  await setSettings({ signUp: 'closed' });
  expect(await signInWithOAuth(identity({ subject: 's2', email: 'b@example.com' }), 'a')).toEqual(
    refusal('forbidden', 'closed'),
  );
  ok(await banMember(await addMember('Boss', 'admin'), ann.id, {}));
  for (const subject of ['s1', 'a second identity']) {
    expect(await postComment(await enter({ subject }), { postId: await seedPost(), body: 'x' })).toEqual(
      refusal('forbidden', 'banned'),
    );
  }
});

test('with passwords off they are refused, and the first admin comes through the provider', async () => {
  expect(await signUp({ email: 'a@example.com', name: 'A', password: 'long enough' }, 'a')).toEqual(
    refusal('forbidden', 'switched off'),
  );
  expect(await signInWithPassword('a@example.com', 'long enough', 'a')).toEqual(refusal('forbidden', 'switched off'));
  const setupToken = new URL(await createSetupLink()).searchParams.get('token');
  expect(await signInWithOAuth(identity(), 'a', { setupToken: 'a guess' })).toEqual(refusal('not-found'));
  expect((await enter({}, { setupToken })).role).toBe('admin');
});

test.each([
  'ann@example.com',
  'Ann <ann@example.com>',
  'ann＠example.com',
  'a.very.long.local.part.that.is.cut.before.its.at.sign@example.com',
])('the provider’s name “%s” never becomes the public name', async (name) => {
  expect((await enter({ name })).name).toBe('Member');
});

test('a member who is shown under the email address that their provider gives as a name loses it at the next sign-in', async () => {
  const [ann, bob] = [await enter(), await enter({ subject: 's2', email: undefined })];
  ok(await changeName(ann, 'ann@example.com'));
  ok(await changeName(bob, 'bob@social.example'));
  expect((await enter({ name: 'ann@example.com' })).name).toBe('Member');
  expect((await enter({ subject: 's2', name: 'bob@example.com' })).name).toBe('bob@social.example');
});

test('finding a free name takes no more statements among 120 namesakes than among 30', async () => {
  const statementsAmong = async (from: number, to: number) => {
    for (let number = from; number <= to; number++) await addMember(number > 1 ? `Kim ${number}` : 'Kim');
    let selects = 0;
    const real = engine().transaction;
    const counting = (work) => (tx) => work({ ...tx, select: (...fields) => (selects++, tx.select(...fields)) });
    const spy = vi.spyOn(engine(), 'transaction').mockImplementation((work, company) => real(counting(work), company));
    expect((await enter({ subject: `s${to}`, name: 'Kim', email: undefined })).name).toMatch(/^Kim \d+$/);
    spy.mockRestore();
    return selects;
  };
  await siteSecret();
  expect(await statementsAmong(1, 30)).toBe(await statementsAmong(32, 120));
});

test('a member without an email address gets the provider’s at a later sign-in, unless it is another member’s', async () => {
  const [ann] = [await enter({ email: undefined }), await addMember('Bob')];
  const emailAfter = async (email: string) => {
    await enter({ email, isEmailVerified: false });
    const member = await findMember(reader(), ann.id);
    return [member.email, member.verifiedAt];
  };
  expect(await emailAfter('bob@example.com')).toEqual([null, null]);
  expect(await emailAfter('ann@example.com')).toEqual(['ann@example.com', null]);
  expect(await emailAfter('later@example.com')).toEqual(['ann@example.com', null]);
});

test('an identity stays the member’s when the issuer’s setting gains or loses its last slash', async () => {
  const ann = await enter({ issuer: `${ISSUER}/`, email: undefined });
  expect((await enter({ email: undefined })).id).toBe(ann.id);
  expect((await loadOwnAccount(ann)).providers).toMatchObject([{ id: 'oidc', isLinked: true }]);
  expect(await unlinkIdentity(ann, 'oidc')).toEqual(refusal('conflict', 'only way'));
});
