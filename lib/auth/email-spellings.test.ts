import { expect, test } from 'vitest';
import { reader } from '@/db/engine/connection';
import { findMemberByEmail } from '@/db/queries/accounts/members';
import { outbox } from '@/db/schema';
import { linkIn } from '@/test/mail-server';
import { cheapPasswordHash } from '@/test/passwords';
import { setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { loadMembers } from '../moderation/members/member-list';
import { changeEmail } from './change-account';
import { signUp } from './create-member';
import { signInWithOAuth } from './oauth';
import { signInWithPassword, viewerOfSession } from './sessions';
import { requestSignInLink, signInWithLink } from './sign-in-link';

withEmptySite({ SMTP_URL: 'smtp://127.0.0.1:9' });

const [UNICODE, PUNYCODE] = ['kim@bücher.example', 'kim@xn--bcher-kva.example'];
const password = 'a sample password';
const passwordHash = cheapPasswordHash(password);
const idOf = async (session) => (await viewerOfSession(ok(await session))).id;

test.each([
  [UNICODE, PUNYCODE],
  [PUNYCODE, UNICODE],
  [UNICODE, 'Kim@BU\u0308CHER.example'],
])('an account that is stored as %s is also that of %s', async (email, typed) => {
  const kim = await addMember('Kim', 'admin', { email, passwordHash, verifiedAt: 1 });
  expect(await signUp({ email: typed, name: 'Other', password }, 'a')).toEqual(refusal('conflict', 'already has'));
  expect(await changeEmail(await addMember('Ann'), typed, '', 'a')).toEqual(refusal('conflict', 'already has'));
  ok(await changeEmail(kim, typed, password, 'a'));
  ok(await requestSignInLink(typed, 'a'));
  const [mail] = await reader().select().from(outbox);
  expect([
    await idOf(signInWithPassword(typed, password, 'a')),
    await idOf(signInWithLink(new URL(linkIn(mail, '/sign-in-link/open')).searchParams.get('token'))),
    await idOf(
      signInWithOAuth({ issuer: 'https://id.example', subject: 's', email: typed, isEmailVerified: true }, 'a'),
    ),
    ok(await loadMembers(kim, { find: typed }, 1)).items[0].id,
  ]).toEqual(Array(4).fill(kim.id));
});

test('two accounts that an earlier release made of the two spellings each still sign in', async () => {
  for (const email of [UNICODE, PUNYCODE]) await addMember(email, 'member', { email, passwordHash });
  for (const email of [UNICODE, PUNYCODE])
    expect((await viewerOfSession(ok(await signInWithPassword(email, password, 'a')))).name).toBe(email);
});

test('the spellings share the limit on wrong passwords, and only one of two sign-ups at once gets the address', async () => {
  await setSettings({ signInFailures: 1 });
  expect(await signInWithPassword(UNICODE, 'wrong', 'a')).toEqual(refusal('invalid'));
  expect(await signInWithPassword(PUNYCODE, 'wrong', 'a')).toEqual(refusal('rate-limited'));
  const results = await Promise.all([UNICODE, PUNYCODE].map((email) => signUp({ email, name: email, password }, 'a')));
  expect(results.filter((result) => result.ok)).toHaveLength(1);
});

test.each(['kim@bucher.example', 'kim@bücher.example/x', 'kim@bücher%2eexample', 'kim@xn--plain-.example'])(
  '%s is nobody else’s address',
  async (typed) => {
    for (const email of [UNICODE, 'kim@plain.example']) await addMember(email, 'member', { email });
    expect(await findMemberByEmail(reader(), typed)).toBeUndefined();
  },
);
