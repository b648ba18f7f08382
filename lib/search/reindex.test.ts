import { readFileSync } from 'node:fs';
import { sql } from 'drizzle-orm';
import { expect, test, vi } from 'vitest';
import { engine, reader, transaction } from '@/db/engine/connection';
import { eraseComments } from '@/db/queries/moderation/erase';
import { readIndexing } from '@/db/queries/site/indexing';
import { postgresSearch } from '@/db/postgres/search';
import { sqliteSearch } from '@/db/sqlite/search';
import { beforeNextTransaction } from '@/test/interleave';
import { FLAT, seedComment, seedMany, seedPost, setSettings } from '@/test/seed';
import { addMember, discardSite, ok, openEmptySite, POSTGRES, withEmptySite, withoutThisProcess } from '@/test/site';
import { imported, scratchPath } from '@/test/transfer';
import { editComment } from '../comments/edit';
import { exportSite } from '../transfer/export/export-site';
import { findFaults } from '../site/check';
import { INDEX_VERSION, reindexStored } from './reindex';
import { search } from './search';
import { foldedWords } from '../text/words/words';

withEmptySite();

async function count(query: string) {
  let total = 0;
  for (let page = 1, hasMore = true; hasMore; page++) {
    const results = await search(query, page);
    [total, hasMore] = [total + results.items.length, results.hasMore];
  }
  return total;
}

async function seedHouses(total: number) {
  const post = await seedPost(undefined, { title: 'Häuser' });
  for (let index = 1; index < total; index++) await seedComment(post, null, 'A', `Häuser ${index}`);
  return post;
}

/** The ids of the rows in each batch that `work` adds to the index. */
async function batchesOf(work: () => Promise<unknown>) {
  const add = vi.spyOn(engine().search, 'add');
  await work();
  const batches = add.mock.calls.map(([, , rows]) => rows.map(({ id }) => id));
  add.mockRestore();
  return batches;
}

test('a new site, and a change between languages with the same stemmers, need no work', async () => {
  await reindexStored();
  await seedHouses(3);
  await setSettings({ language: 'auto' });
  expect(await batchesOf(reindexStored)).toEqual([]);
});

test('a change of language is followed in batches, goes on after a restart, and hides no exact word', async () => {
  await seedHouses(121);
  await setSettings({ language: 'de' });
  expect([await count('Haus'), await count('Häuser')]).toEqual([0, 121]);

  const stopping = new AbortController();
  const { remove } = engine().search;
  vi.spyOn(engine().search, 'remove').mockImplementation((tx, index, ids) => {
    if (index === 'comments') stopping.abort();
    return remove(tx, index, ids);
  });
  await reindexStored(stopping.signal);
  expect([await count('Haus'), await count('Häuser'), await findFaults()]).toEqual([51, 121, []]);

  await withoutThisProcess(async () => {});
  expect((await batchesOf(reindexStored)).map(({ length }) => length)).toEqual([50, 20]);
  expect([await count('Haus'), await batchesOf(reindexStored), await findFaults()]).toEqual([121, [], []]);
});

test('a long text is a batch of its own', async () => {
  for (let index = 0; index < 3; index++) await seedPost(undefined, { body: 'Häuser '.repeat(4_000) });
  await setSettings({ language: 'de' });
  expect(await batchesOf(reindexStored)).toEqual([[3], [2], [1]]);
});

test('several instances index each text once', async () => {
  await seedHouses(121);
  await setSettings({ language: 'de' });
  await seedComment(await seedPost(), null, 'A', 'Neu');
  const batches = await batchesOf(() => Promise.all([reindexStored(), reindexStored(), reindexStored()]));
  expect([batches.flat().length, await count('Haus')]).toEqual([123, 121]);
});

test('a text that is edited or erased during its batch does not get its old words back', async () => {
  const [ann, post] = [await addMember('Ann'), await seedPost()];
  const [edited, erased] = [await seedComment(post, null, ann, 'Häuser'), await seedComment(post, null, ann, 'Häuser')];
  await setSettings({ language: 'de' });
  await seedComment(post, null, ann, 'Häuser bleiben');
  await transaction((tx) => tx.run(sql`update index_states set stemming = 'de ru ar el hi' where subject = 'posts'`));
  beforeNextTransaction(async () => {
    ok(await editComment(ann, edited, { body: 'Katzen', revision: 0 }));
    await transaction((tx) => eraseComments(tx, [erased]));
  });
  await reindexStored();
  expect([await count('Haus'), await count('Katze')]).toEqual([1, 1]);
  expect(await reader().rows(sql`select words from comments_search`)).toHaveLength(2);
});

test('a language that is changed and changed back leaves no text behind', async () => {
  const post = await seedPost();
  await seedComment(post, null, 'A', 'First');
  await setSettings({ language: 'pl' });
  await seedComment(post, null, 'A', 'lanterns');
  await setSettings({ language: 'en' });
  await reindexStored();
  expect(await count('lantern')).toBe(1);
});

test('a language that changes during a batch is the one that counts', async () => {
  const post = await seedHouses(60);
  await setSettings({ language: 'fr' });
  await seedComment(await seedPost(), null, 'A', 'Bonjour');
  beforeNextTransaction(() => setSettings({ language: 'de' }));
  await reindexStored();
  await seedComment(post, null, 'A', 'Häusern');
  expect(await count('Haus')).toBe(61);
});

test('entries of an earlier release are found by their exact words until they are replaced', async () => {
  const post = await seedPost();
  const bodies = ['Modern C++', 'Vitamin C', 'جمـــيل', 'کتاب'];
  const ids = await seedMany(post, bodies.length, FLAT);
  await transaction(async (tx) => {
    const rows = ids.map((id, index) => ({ id, words: foldedWords(bodies[index]).join(' ') }));
    await (POSTGRES ? postgresSearch : sqliteSearch).add(tx, 'comments', rows);
    for (const [index, id] of ids.entries())
      await tx.run(sql`update comments set html = ${bodies[index]} where id = ${id}`);
    await tx.run(sql`insert into index_states values ('comments', 0, '', 0, 1)`);
  });
  const counts = () => Promise.all(['"modern C++"', 'جمـــيل', 'کتاب', 'C++', 'جميل', 'كتاب'].map(count));
  expect(await counts()).toEqual([1, 1, 1, 2, 0, 0]);
  await reindexStored();
  expect(await counts()).toEqual([1, 1, 1, 1, 1, 1]);
});

test('an instance leaves the work to a later release that has begun it', async () => {
  const post = await seedHouses(3);
  await transaction((tx) => tx.run(sql`update index_states set version = ${INDEX_VERSION + 1}, next_id = 2`));
  const before = await readIndexing(reader());
  await seedComment(post, null, 'A', 'More');
  expect([await batchesOf(reindexStored), await readIndexing(reader())]).toEqual([[], before]);
});

test('an imported site is indexed in its own language', async () => {
  await seedHouses(3);
  await setSettings({ language: 'de' });
  ok(await exportSite(scratchPath('german.jsonl')));
  const exported = readFileSync(scratchPath('german.jsonl'));
  await discardSite();
  await openEmptySite();
  await imported(exported);
  expect([await count('Haus'), await findFaults()]).toEqual([3, []]);
});
