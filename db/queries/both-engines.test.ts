// Queries that are otherwise reached only by tests that `npm run test:postgres` leaves out.
import { expect, test } from 'vitest';
import { reader, transaction } from '@/db/engine/connection';
import { comments, outbox, webhookOutbox, webhooks } from '@/db/schema';
import { loadMembers } from '@/lib/moderation/members/member-list';
import { loadAllComments } from '@/lib/moderation/review';
import { rowOf, seedComment, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { readLanguages } from './accounts/languages';
import { deleteUnsentText, findUnsentText, insertUnsentText } from './comments/unsent-texts';
import { countMail } from './notify/mail';
import { countDeliveries } from './notify/webhooks';
import { readPublishedVersions } from './posts/versions';
import { repairCountsAndScores } from './site/check';
import { deleteJobFailure, findJobFailure, saveJobFailure } from './site/job-failures';

withEmptySite();

test('the site’s language is read, and no member’s without a session', async () => {
  await setSettings({ language: 'de' });
  await addMember('Ann', 'member', { language: 'ja' });
  expect(await readLanguages(reader(), 'unknown')).toEqual({ site: 'de', member: undefined });
});

test('comments are listed by status, by part of the post’s title, by member and by name', async () => {
  const [admin, ann] = [await addMember('Boss', 'admin'), await addMember('Ann')];
  const own = await seedComment(await seedPost(), null, ann, 'Own');
  const held = await seedComment(await seedPost(ann, { title: 'Ferns' }), null, admin, 'Held', { status: 'pending' });
  const found = async (filter) => ok(await loadAllComments(admin, filter, 1)).items.map(({ card }) => card.id);
  expect(await found({ status: 'pending' })).toEqual([held]);
  expect(await found({ post: 'fern' })).toEqual([held]);
  expect(await found({ memberId: ann.id })).toEqual([own]);
  expect(await found({ author: 'ANN' })).toEqual([own]);
});

test('members are listed newest first', async () => {
  const admin = await addMember('Boss', 'admin');
  await addMember('Ann');
  expect(ok(await loadMembers(admin, { find: '' }, 1)).items).toMatchObject([{ name: 'Ann' }, { name: 'Boss' }]);
});

test('an unsent text is found until it expires or is deleted', async () => {
  const expiresAt = Date.now();
  await transaction((tx) => insertUnsentText(tx, { tokenHash: 'a', expiresAt, body: 'Unsent' }));
  expect(await findUnsentText(reader(), 'a', expiresAt - 1)).toBe('Unsent');
  expect(await findUnsentText(reader(), 'a', expiresAt)).toBeUndefined();
  await transaction((tx) => deleteUnsentText(tx, 'a'));
  expect(await findUnsentText(reader(), 'a', expiresAt - 1)).toBeUndefined();
});

test('mail in the outbox is counted', async () => {
  expect(await countMail(reader())).toBe(0);
  const { id: memberId } = await addMember('Ann');
  const mail = { memberId, recipient: 'ann@example.com', subject: 'Hello', text: 'Hello', dueAt: Date.now() };
  await transaction((tx) => tx.insert(outbox).values(mail));
  expect(await countMail(reader())).toBe(1);
});

test('webhook deliveries in the outbox are counted', async () => {
  expect(await countDeliveries(reader())).toBe(0);
  const webhook = { url: 'https://hooks.example', format: 'json', events: [], secret: '', createdAt: 1 };
  await transaction(async (tx) => {
    const [{ id: webhookId }] = await tx.insert(webhooks).values(webhook).returning();
    await tx
      .insert(webhookOutbox)
      .values({ webhookId, event: 'comment.created', subjectId: 1, createdAt: 1, dueAt: 1, expiresAt: 2 });
  });
  expect(await countDeliveries(reader())).toBe(1);
});

test('only published posts have a published version', async () => {
  const [published, draft] = [await seedPost(), await seedPost(undefined, { status: 'draft' })];
  const { posts } = await readPublishedVersions(reader(), [published, draft]);
  expect([posts.has(published), posts.has(draft)]).toEqual([true, false]);
});

test('a wrong score is repaired', async () => {
  const id = await seedComment(await seedPost(), null, 'Sample', 'Text');
  await transaction((tx) => tx.update(comments).set({ ups: 2 }));
  await transaction(repairCountsAndScores);
  expect((await rowOf(id)).ups).toBe(0);
});

test('a job’s failure replaces its previous one, and can be deleted', async () => {
  const failure = { chore: 'backup', failedAt: Date.now(), cause: 'second' };
  for (const cause of ['first', 'second']) await transaction((tx) => saveJobFailure(tx, { ...failure, cause }));
  expect(await findJobFailure(reader(), 'backup')).toEqual(failure);
  await transaction((tx) => deleteJobFailure(tx, 'backup'));
  expect(await findJobFailure(reader(), 'backup')).toBeUndefined();
});
