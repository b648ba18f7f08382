import { expect, test } from 'vitest';
import { seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { postComment } from '../comments/reply';
import { banMember } from '../moderation/members';
import { signUp } from './create-member';
import { offerSetupLink } from './first-admin';
import { signInFromOutside, unlinkIdentity } from './outside';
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
const enter = async (fields?, intent?) => viewerOfSession(ok(await signInFromOutside(identity(fields), 'a', intent)));

test.each([
  [true, true, true],
  [true, false, false],
  [false, true, false],
  [false, false, false],
])('with the address verified here (%s) and there (%s), the accounts join: %s', async (here, there, joins) => {
  const ann = await addMember('Ann', 'member', { verifiedAt: here ? 1 : null });
  if (joins) expect(await enter({ isEmailVerified: there })).toEqual(ann);
  else
    expect(await signInFromOutside(identity({ isEmailVerified: there }), 'a')).toEqual(
      refusal('conflict', 'link this'),
    );
});

test('a signed-in member links an identity, unless it is another member’s, and keeps one way in', async () => {
  const [ann, bob] = [await addMember('Ann'), await addMember('Bob')];
  await enter({ email: 'unrelated@example.com' }, { linkTo: ann });
  expect(await enter()).toEqual(ann);
  expect(await signInFromOutside(identity(), 'a', { linkTo: bob })).toEqual(refusal('conflict', 'another member'));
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
  expect(await signInFromOutside(identity({ subject: 's2', email: 'b@example.com' }), 'a')).toEqual(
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
  expect(await signInFromOutside(identity(), 'a', { setupToken: 'a guess' })).toEqual(refusal('not-found'));
  expect((await enter({}, { setupToken })).role).toBe('admin');
});
