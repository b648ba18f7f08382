import { sql } from 'drizzle-orm';
import { beforeEach, expect, test } from 'vitest';
import { transaction } from '@/db/engine/connection';
import { updateImport } from '@/db/queries/transfer/imports';
import { beforeNextTransaction } from '@/test/interleave';
import { setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import {
  imported,
  parentsByText,
  storedComments,
  storedPosts,
  walineExport,
  wxr,
  wxrComment,
  wxrItem,
} from '@/test/transfer';
import { editComment } from '@/lib/comments/edit';
import { postComment } from '@/lib/comments/reply';
import { commentOnArticle, findThreadOf } from '@/lib/embed/page';
import { assignImportedAuthor } from '@/lib/moderation/members/imported-authors';
import { loadPosts } from '@/lib/posts/list';
import { editPost } from '@/lib/posts/write';
import { search } from '@/lib/search/search';
import { findFaults } from '@/lib/site/check';
import { addSampleIfEmpty } from '@/lib/site/sample';
import { BATCH_ROWS } from './ledger';
import { pastImports } from './history';
import type { Progress } from '../import-summary';
import { eraseUndone, revertImport } from './undo';

withEmptySite();
beforeEach(() => setSettings({ embedOrigins: ['https://blog.example.com'] }));

const FILE = walineExport([1], [2, 1], [3], [4, null, '/peas/']);
const TWO_BATCHES = walineExport(...Array.from({ length: BATCH_ROWS + 1 }, (_, index): [number] => [index + 1]));
const article = (path: string) => ({ url: `https://blog.example.com${path}`, key: '', title: 'An article' });
const texts = async () => (await storedComments()).flatMap(({ body }) => body || []);
const titles = async () => (await loadPosts(null, { page: 1 })).items.map(({ title }) => title).sort();

async function undone(importId?: number) {
  const outcome = ok(await revertImport(importId ?? 0));
  await eraseUndone();
  expect(await findFaults()).toEqual([]);
  return outcome;
}

/** An import's `onProgress`, which runs `work` between the first batch of comments and the second. */
function afterFirstBatch(work: () => Promise<unknown>) {
  return ({ step, done }: Progress) => {
    if (step === 'writing' && done === BATCH_ROWS) beforeNextTransaction(work);
  };
}

test('an undo erases what the import added, leaves its pages open, and changes nothing a second time', async () => {
  const { importId } = await imported(FILE);
  expect(await undone(importId)).toEqual({ commentCount: 4, postCount: 2, keptPostCount: 0 });
  expect([await texts(), await titles()]).toEqual([[], []]);
  expect(JSON.stringify([await storedComments(), await storedPosts()])).not.toMatch(/Ann|beans/);
  expect(ok(await findThreadOf(article('/beans/')))).toBeUndefined();

  expect(await imported(FILE)).toMatchObject({ added: 4, existing: 0 });
  expect(await undone(importId)).toEqual({ commentCount: 0, postCount: 0, keptPostCount: 0 });
  expect(await texts()).toHaveLength(4);
  expect((await pastImports(1)).items).toMatchObject([
    { status: 'standing' },
    { status: 'undone', fileName: 'notes.txt', commentCount: 4 },
  ]);
  expect(await revertImport(99)).toEqual(refusal('not-found'));
});

test('a reply stays under placeholders, which the same file fills again', async () => {
  const { importId } = await imported(FILE);
  ok(await postComment(await addMember('Bob'), { parentId: 2, body: 'mine' }));
  expect(await undone(importId)).toEqual({ commentCount: 4, postCount: 1, keptPostCount: 1 });
  expect(await texts()).toEqual(['mine']);
  expect(ok(await findThreadOf(article('/beans/')))).toEqual({ id: 1, commentCount: 1 });

  const again = await imported(FILE);
  expect(await parentsByText()).toMatchObject({ mine: 'c2', c2: 'c1', c4: null });
  expect(ok(await findThreadOf(article('/beans/')))).toEqual({ id: 1, commentCount: 4 });
  expect(await findFaults()).toEqual([]);
  expect(await undone(again.importId)).toMatchObject({ commentCount: 4 });
  expect(await texts()).toEqual(['mine']);
});

test('a placeholder is not filled if the file now puts its comment elsewhere', async () => {
  const csv = 'id,parent,body\n1,,a\n2,1,b\n';
  const { importId } = await imported(csv, { map: 'parent_id=' });
  ok(await postComment(await addMember('Bob'), { parentId: 1, body: 'mine' }));
  await undone(importId);
  await imported(csv);
  expect(await parentsByText()).toMatchObject({ mine: 'a', b: 'a' });
});

test('a post that has been discussed loses its own text, and gets it back', async () => {
  const file = wxr([wxrItem(1, [wxrComment(1)], { 'content:encoded': 'Rhubarb', link: 'https://blog.example.com/a' })]);
  const { importId } = await imported(file);
  const bob = await addMember('Bob');
  ok(await postComment(bob, { postId: 1, body: 'mine' }));
  const found = async () => (await search('rhubarb', 1)).items.length > 0;
  expect(await found()).toBe(true);
  await undone(importId);
  expect(await storedPosts()).toMatchObject([{ title: '[deleted]', body: '', status: 'published', commentCount: 1 }]);
  expect(await found()).toBe(false);
  await imported(file);
  expect(await storedPosts()).toMatchObject([{ title: 'Post 1', erasedAt: null, commentCount: 2 }]);
  expect(await found()).toBe(true);
});

test('each run is undone by itself, and the last undo takes a post that is left empty', async () => {
  const first = await imported(walineExport([1]));
  expect((await imported(walineExport([1]))).importId).toBeUndefined();
  const second = await imported(walineExport([1], [2, 1]));
  expect(await undone(first.importId)).toMatchObject({ commentCount: 1, keptPostCount: 1 });
  expect(await texts()).toEqual(['c2']);
  expect(await undone(second.importId)).toMatchObject({ commentCount: 1, postCount: 1 });
  expect(await titles()).toEqual([]);
});

test('a thread that the import joined stays, and so does what a member was given and has edited', async () => {
  const [ann, admin] = [await addMember('Annie'), await addMember('Boss', 'admin')];
  ok(await commentOnArticle(ann, article('/beans'), { body: 'before' }));
  const { importId } = await imported(FILE);
  ok(await assignImportedAuthor(admin, 'Ann', { id: ann.id }));
  ok(await editComment(ann, 2, { body: 'edited', revision: 0 }));
  await undone(importId);
  expect([await texts(), await titles()]).toEqual([['before', 'edited'], ['An article']]);
});

test.each([
  ['with comments of its own', true],
  ['without any', false],
])('a post that an admin has rewritten stays, %s', async (_name, isDiscussed) => {
  const admin = await addMember('Boss', 'admin');
  const file = wxr([wxrItem(1, [wxrComment(1)], { 'content:encoded': 'Rhubarb' })]);
  const { importId } = await imported(file);
  ok(await editPost(admin, 1, { title: 'Rewritten', body: 'My own words', revision: 0 }));
  if (isDiscussed) ok(await postComment(admin, { postId: 1, body: 'mine' }));
  expect(await undone(importId)).toEqual({ commentCount: 1, postCount: 0, keptPostCount: 1 });
  const rewritten = { title: 'Rewritten', body: 'My own words', status: 'published' };
  expect(await storedPosts()).toMatchObject([rewritten]);
  await undone((await imported(file)).importId);
  expect(await storedPosts()).toMatchObject([rewritten]);
});

test('an edit stays even if the comment has been taken from its member again', async () => {
  const [ann, admin] = [await addMember('Annie'), await addMember('Boss', 'admin')];
  const { importId } = await imported(FILE);
  ok(await assignImportedAuthor(admin, 'Ann', { id: ann.id }));
  ok(await editComment(ann, 1, { body: 'edited', revision: 0 }));
  await transaction((tx) => tx.run(sql`update comments set author_id = null`));
  await undone(importId);
  expect(await texts()).toEqual(['edited']);
});

test('what an earlier release imported is listed by origin and can be undone, and the sample is not', async () => {
  await addSampleIfEmpty();
  const sample = await texts();
  await imported(FILE);
  await imported('id,body\n1,kept\n');
  await transaction((tx) => tx.run(sql`delete from imports`));
  const { items } = await pastImports(1);
  expect(items).toMatchObject([
    { format: 'table', fileName: null, postCount: 1, commentCount: 1 },
    { format: 'waline', createdAt: null, postCount: 2, commentCount: 4 },
  ]);
  await undone(items[1].id);
  expect(await texts()).toEqual([...sample, 'kept']);
});

test('an import that is undone while it runs stops, and an undo in a hurry leaves the erasing for later', async () => {
  const onProgress = afterFirstBatch(async () => ok(await revertImport(1)));
  await expect(imported(TWO_BATCHES, { onProgress })).rejects.toThrow('undone while it ran');
  await eraseUndone(0);
  const left = await storedComments();
  expect(left.every(({ status }) => status === 'deleted')).toBe(true);
  expect(left.some(({ erasedAt }) => erasedAt === null)).toBe(true);
  expect(await imported(TWO_BATCHES)).toMatchObject({ added: BATCH_ROWS + 1 });
  expect(await findFaults()).toEqual([]);
});

test('an undo that has only begun stops a running import too, and finishes when it is run again', async () => {
  const onProgress = afterFirstBatch(async () => {
    await transaction((tx) => updateImport(tx, 1, { status: 'undoing' }));
  });
  await expect(imported(TWO_BATCHES, { onProgress })).rejects.toThrow('undone while it ran');
  expect(await undone(1)).toEqual({ commentCount: BATCH_ROWS, postCount: 1, keptPostCount: 0 });
  expect(await texts()).toEqual([]);
});

test('check names an import that lists rows which do not exist', async () => {
  await imported(FILE);
  await transaction((tx) => tx.run(sql`update imports set comment_ids = '[[1,900]]'`));
  expect(await findFaults()).toMatchObject([{ message: expect.stringContaining('Import: 1 lists') }]);
});
