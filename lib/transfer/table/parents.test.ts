import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, importedOnce, parentsByText, refusalOf, rowsOf } from '@/test/transfer';

withEmptySite();

const ANCESTORS = { 104: [101, 102, 103], 101: [], 102: [101], 103: [101, 102], 105: [101], 106: [] };
const TREE = { c101: null, c102: 'c101', c103: 'c102', c104: 'c103', c105: 'c101', c106: null };

test.each<[string, (ids: number[], own: number) => unknown]>([
  ['an array', (ids) => ids],
  ['an array with the nearest first', (ids) => ids.toReversed()],
  ['an array of objects', (ids) => ids.map((id) => ({ id, name: 'Ann' }))],
  ["an array of MongoDB's ids", (ids) => ids.map((id) => ({ _id: { $oid: id } }))],
  ['an array that begins with the post', (ids) => [7, ...ids]],
  ['JSON in a cell', (ids) => JSON.stringify(ids)],
  ['JSON objects in a cell', (ids) => JSON.stringify(ids.map((id) => ({ id })))],
  ["Python's list", (ids) => `[${ids.map((id) => `'${id}'`).join(', ')}]`],
  ["PostgreSQL's array", (ids) => `{${ids}}`],
  ['ids with commas', (ids) => ids.join()],
  ['ids with spaces, the nearest first', (ids) => ids.toReversed().join(' ')],
  ['a path', (ids) => ids.join('/')],
  ['a path between slashes', (ids) => `/${ids.map((id) => `${id}/`).join('')}`],
  ['a path that ends in the row itself', (ids, own) => [...ids, own].join('-')],
  ['a path from 0', (ids, own) => [0, ...ids, own].join('.')],
  ['a path with padded ids', (ids, own) => [...ids, own].map((id) => `00${id}`).join('.')],
])('ancestors as %s give the tree, even before their rows', async (_name, write) => {
  const rows = Object.entries(ANCESTORS).map(([id, ids]) => ({
    id,
    post_id: 7,
    parent: write(ids, +id),
    body: `c${id}`,
  }));
  expect(await importedOnce(rows.toReversed())).toMatchObject({ warnings: [] });
  expect(await parentsByText()).toEqual(TREE);
});

test('an id with punctuation is no path, even if its row is in an earlier import', async () => {
  await imported(rowsOf(['1.2'], [1007]), { source: 'one' });
  await imported(rowsOf([1], [2], [7], ['1.3', '1.2'], ['1.4', '1.3']), { source: 'one' });
  await imported(rowsOf([1], [8, '1,007']), { source: 'one' });
  expect(await parentsByText()).toMatchObject({ 'c1.3': 'c1.2', 'c1.4': 'c1.3', c8: 'c1007' });
});

test("a parent that is the post's id is no path, though a part of it is a comment's id", async () => {
  const rows = rowsOf([1, '2024-1'], [2, '2024-1'], [3, 'gone-2']).map((row) => ({ ...row, post_id: '2024-1' }));
  expect((await imported(rows)).warnings).toEqual([expect.stringContaining('“gone-2”')]);
  expect(await parentsByText()).toEqual({ c1: null, c2: null, c3: null });
});

test('a list that is no chain, or whose parent is missing, is reported', async () => {
  const rows = [[], [], [1, 2], [1, 9]].map((parent, at) => ({ id: at + 1, parent, body: `c${at + 1}` }));
  expect((await imported(rows)).warnings.join()).toMatch(/do not confirm.*record 3.*parent is missing.*“9”/);
  expect(await parentsByText()).toMatchObject({ c3: 'c2', c4: null });
});

test.each([[[{ name: 'Ann' }]], [[[1]]], [{ key: 1 }], ["[{'id': 1}]"]])('the parent %j is refused', async (parent) => {
  expect(await refusalOf([...rowsOf([1]), { id: 2, parent, body: 'b' }])).toMatch(/at record 2.*--map/);
});

test('a nested reply goes under the reply that it names, and one that names a stranger is reported', async () => {
  const { warnings } = await imported([{ id: 1, body: 'c1', replies: rowsOf([2, 1], [3, 2], [4, 99]) }]);
  expect(await parentsByText()).toEqual({ c1: null, c2: 'c1', c3: 'c2', c4: 'c1' });
  expect(warnings.join()).toContain('“99” at record 4');
});

test('where ids count from 0 and the top level is empty, a parent of 0 is a comment', async () => {
  expect((await imported(rowsOf([0], [1, 0]))).warnings.join()).toContain('A parent of 0');
  expect(await parentsByText()).toEqual({ c0: null, c1: 'c0' });
});
