import { expect, test, vi } from 'vitest';
import { engine, reader } from '@/db/connection';
import { findMember } from '@/db/members';
import { seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { postComment } from '../comments/reply';
import { banMember } from '../moderation/members';
import { siteSecret } from '../site/secret';
import { changeName } from './change-account';
import { signUp } from './create-member';
import { offerSetupLink } from './first-admin';
import { signInWithOAuth, unlinkIdentity } from './oauth';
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
  const viewer = await viewerOfSession(ok(await signInWithOAuth(identity(fields), 'a', purpose)));
  return { ...viewer, signedInAt: undefined };
}

test.each([
  [true, true, true],
  [true, false, false],
  [false, true, false],
  [false, false, false],
])('with the email address verified here (%s) and there (%s), the accounts join: %s', async (here, there, joins) => {
  const ann = await addMember('Ann', 'member', { verifiedAt: here ? 1 : null });
  if (joins) expect(await enter({ isEmailVerified: there })).toEqual(ann);
  else
    expect(await signInWithOAuth(identity({ isEmailVerified: there }), 'a')).toEqual(refusal('conflict', 'link this'));
});

test('a signed-in member links an identity, unless it is another member’s, and keeps one way in', async () => {
  const [ann, bob] = [await addMember('Ann'), await addMember('Bob')];
  await enter({ email: 'unrelated@example.com' }, { linkTo: ann });
  expect(await enter()).toEqual(ann);
  expect(await signInWithOAuth(identity(), 'a', { linkTo: bob })).toEqual(refusal('conflict', 'another member'));
  expect(await unlinkIdentity(ann, 'oidc')).toEqual(refusal('conflict', 'only way'));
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
  const setupToken = new URL(await offerSetupLink()).searchParams.get('token');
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
  expect(await enter({ email: undefined })).toEqual(ann);
  expect((await loadOwnAccount(ann)).providers).toMatchObject([{ id: 'oidc', isLinked: true }]);
  expect(await unlinkIdentity(ann, 'oidc')).toEqual(refusal('conflict', 'only way'));
});
