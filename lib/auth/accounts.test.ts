import { json } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { countOf, rowOf, seedComment, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, reloaded, withEmptySite } from '@/test/site';
import { editComment } from '../comments/edit';
import { vote } from '../comments/vote';
import { loadPostDetails } from '../posts/find';
import { search } from '../search/search';
import { findFaults } from '../site/check';
import { changeName, changePassword } from './change-account';
import { signUp } from './create-member';
import { createFirstAdmin, createSetupLink } from './first-admin';
import { deleteAccount } from '../accounts/delete-account';
import { downloadOwnData } from '../accounts/own-data';
import { signInWithPassword, viewerOfSession } from './sessions';

withEmptySite();

const ANN = { email: 'ann@example.com', name: 'Ann', password: 'correct horse' };

test('signing up first makes no admin; the printed link makes one, once', async () => {
  expect(ok(await signUp(ANN, 'a')).role).toBe('member');
  const token = new URL(await createSetupLink()).searchParams.get('token');
  const boss = { ...ANN, email: 'boss@example.com', name: 'Boss' };
  expect(await createFirstAdmin('a guess', boss)).toEqual(refusal('not-found'));
  expect(await createFirstAdmin(token, { ...boss, name: 'ann' })).toEqual(refusal('conflict', 'taken'));
  expect(ok(await createFirstAdmin(token, boss)).role).toBe('admin');
  expect(await createFirstAdmin(token, { ...boss, email: 'b@example.com', name: 'B' })).toEqual(refusal('not-found'));
  expect(await createSetupLink()).toBeUndefined();
});

test('email addresses ignore case, and names are unique whatever their case, width or invisible characters', async () => {
  const ann = ok(await signUp({ ...ANN, name: 'Straße' }, 'a'));
  expect(await viewerOfSession(ok(await signInWithPassword(' Ann@Example.com', ANN.password, 'a')))).toMatchObject(ann);
  expect(await signUp({ ...ANN, email: 'ANN@example.com' }, 'a')).toEqual(refusal('conflict', 'already has'));
  const bob = await addMember('Bob');
  for (const name of ['STRASSE', 'Ｓtraße', 'Stra\u200bße']) {
    expect(await changeName(bob, name)).toEqual(refusal('conflict', 'taken'));
  }
  for (const name of ['straße', '007', '+33123456789', 'ok 🙂']) {
    ok(await changeName(ann, name));
    expect((await reloaded(ann)).name).toBe(name);
  }
});

test('a bad sign-up names its cause', async () => {
  await setSettings({ signUpsPerHour: 1 });
  expect(await signUp({ ...ANN, password: 'short' }, 'a')).toEqual(refusal('invalid', 'at least 8'));
  expect(await signUp({ ...ANN, email: 'a,b@example.com' }, 'a')).toEqual(refusal('invalid', 'not an email'));
  expect(await signUp({ ...ANN, honeypot: 'x' }, 'a')).toEqual(refusal('invalid', 'must stay empty'));
  ok(await signUp(ANN, 'a'));
  const bob = { ...ANN, email: 'bob@example.com', name: 'Bob' };
  expect(await signUp(bob, 'a')).toEqual(refusal('rate-limited', '1 sign-up an hour'));
  await setSettings({ signUp: 'closed' });
  expect(await signUp(bob, 'b')).toEqual(refusal('forbidden', 'closed'));
});

test('failed sign-ins are limited per account and IP, even in parallel, and more widely per IP', async () => {
  await setSettings({ signInFailures: 2 });
  ok(await signUp(ANN, 'home'));
  const guesses = await Promise.all([1, 2, 3].map(() => signInWithPassword(ANN.email, 'wrong', 'away')));
  expect(guesses.map((guess) => !guess.ok && guess.code).sort()).toEqual(['invalid', 'invalid', 'rate-limited']);
  expect(await signInWithPassword(ANN.email, ANN.password, 'away')).toEqual(
    refusal('rate-limited', '2 failed sign-ins'),
  );
  for (let times = 0; times < 3; times++) ok(await signInWithPassword(ANN.email, ANN.password, 'home'));
  await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map((index) => signInWithPassword(`${index}@example.com`, 'x', 'away')));
  expect(await signInWithPassword('9@example.com', 'x', 'away')).toEqual(refusal('rate-limited', 'one IP address'));
});

test('changing the password needs the current one, and ends every other session', async () => {
  const ann = ok(await signUp(ANN, 'a'));
  const [here, there] = [
    ok(await signInWithPassword(ANN.email, ANN.password, 'a')),
    ok(await signInWithPassword(ANN.email, ANN.password, 'b')),
  ];
  const change = { current: 'wrong', password: 'a new password', sessionToken: here };
  expect(await changePassword(ann, change, 'a')).toEqual(refusal('invalid', 'current password'));
  ok(await changePassword(ann, { ...change, current: ANN.password }, 'a'));
  expect([await viewerOfSession(here), await viewerOfSession(there)]).toMatchObject([ann, null]);
});

test('a member downloads all that they wrote, and deleting the account erases it but keeps others’ replies', async () => {
  const [ann, bob] = [ok(await signUp(ANN, 'a')), await addMember('Bob')];
  const [discussed, lonely] = [await seedPost(ann, { title: 'marmot post' }), await seedPost(ann)];
  const own = await seedComment(discussed, null, ann, 'marmot one');
  ok(await editComment(ann, own, { body: 'marmot two', revision: 0 }));
  const reply = await seedComment(discussed, own, bob, 'an answer');
  ok(await vote(ann, reply, 1));
  expect(await json(ok(await downloadOwnData(ann)))).toMatchObject({
    member: { email: ANN.email },
    posts: [{ title: 'marmot post' }, {}],
    comments: [{ body: 'marmot two', earlier: [{ body: 'marmot one' }] }],
    votes: [{ commentId: reply, value: 1 }],
  });

  expect((await search('marmot', 1)).items).toHaveLength(2);
  expect(await deleteAccount(ann, 'wrong', 'a')).toEqual(refusal('invalid'));
  ok(await deleteAccount(ann, ANN.password, 'a'));
  expect(await rowOf(own)).toMatchObject({ status: 'deleted', body: '', html: '', authorId: null });
  expect([(await loadPostDetails(null, discussed)).title, await countOf(discussed)]).toEqual(['[deleted]', 1]);
  expect([await loadPostDetails(null, lonely), (await search('marmot', 1)).items, await findFaults()]).toEqual([
    undefined,
    [],
    [],
  ]);
  expect(ok(await signUp(ANN, 'a')).id).not.toBe(ann.id);
});
