import { expect, test } from 'vitest';
import { reader } from '@/db/engine/connection';
import { members } from '@/db/schema';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { imported, rowsOf, storedComments, storedPosts } from '@/test/transfer';
import { signInWithPassword, viewerOfSession } from '../auth/sessions';
import { ROLES } from '../access/viewer';
import { loadQueue } from '../moderation/review';
import { addSampleIfEmpty } from './sample';
import { addSampleData, SAMPLE_ACCOUNTS } from './sample-data';

withEmptySite();

async function stored() {
  const people = await reader().select().from(members).orderBy(members.id);
  return { people, posts: await storedPosts(), comments: await storedComments() };
}

test('every role can sign in, the thread has replies and votes, the queue has work, and all of it says "Sample"', async () => {
  const password = ok(await addSampleData());
  const viewers = [];
  for (const { email } of Object.values(SAMPLE_ACCOUNTS)) {
    viewers.push(await viewerOfSession(ok(await signInWithPassword(email, password, '192.0.2.1'))));
  }
  expect(new Set(viewers.map(({ role }) => role))).toEqual(new Set(ROLES));

  const { people, posts, comments } = await stored();
  const labels = [
    ...people.map(({ name }) => name),
    ...posts.map(({ title }) => title),
    ...comments.map(({ body }) => body),
  ];
  expect(labels.filter((label) => !label.startsWith('Sample '))).toEqual([]);
  expect(comments.filter(({ parentId }) => parentId !== null)).toHaveLength(6);
  expect(comments.flatMap(({ ups, downs }) => ups - downs || [])).toEqual([3, 1, -1]);
  expect(comments.filter(({ status }) => status === 'pending')).toHaveLength(1);
  expect(ok(await loadQueue(viewers[0], 1)).items).toHaveLength(2);
});

test('a site with only the welcome post is filled, and a second run changes nothing', async () => {
  await addSampleIfEmpty();
  expect(ok(await addSampleData())).toEqual(expect.any(String));
  const before = await stored();
  expect(ok(await addSampleData())).toBeUndefined();
  expect(await stored()).toEqual(before);
});

test.each([
  ['an admin', () => addMember('Ann', 'admin')],
  ['imported comments', () => imported(rowsOf([1]))],
])('a site with %s is refused and left as it was', async (_name, addRealData) => {
  await addRealData();
  const before = await stored();
  expect(await addSampleData()).toEqual(refusal('conflict', 'of its own'));
  expect(await stored()).toEqual(before);
});
