import { expect, test } from 'vitest';
import { ok, withEmptySite } from '@/test/site';
import { imported, parentsByText, storedComments, walineExport } from '@/test/transfer';
import { pastImports } from './history';
import { revertImport } from './undo';

withEmptySite();

/** The export's rows as an earlier release stored them: in one post, and with only the columns that it understood. */
function asTable(file: ReturnType<typeof walineExport>, ...columns: string[]) {
  const rows = file.data.Comment.map(({ objectId, comment, insertedAt }) => ({
    id: objectId,
    date: insertedAt,
    body: comment,
  }));
  return rows.map((row) =>
    Object.fromEntries(Object.entries(row).filter(([name]) => ['body', ...columns].includes(name))),
  );
}

const FILE = walineExport([1], [2, 1], [3, null, '/peas/']);

test.each([[['id', 'date']], [['id']], [['date']], [[]]])(
  'a file that came in as a table with the columns %j is not added again, and a newer one adds only what is new',
  async (columns) => {
    await imported(asTable(FILE, ...columns));
    const summary = await imported(FILE);
    expect(summary).toMatchObject({ format: 'waline', added: 0, existing: 3, posts: [] });
    expect(summary.warnings.join()).toContain('undo that import');
    expect(await imported(walineExport([1], [2, 1], [3, null, '/peas/'], [4, 3, '/peas/']))).toMatchObject({
      added: 1,
    });
    expect(await parentsByText()).toMatchObject({ c4: 'c3' });
  },
);

test('after an undo of the table, the file comes in right', async () => {
  await imported(asTable(FILE, 'id', 'date'));
  ok(await revertImport((await pastImports(1)).items[0].id));
  expect(await imported(FILE)).toMatchObject({ added: 3, maxDepth: 2, posts: [{}, {}], warnings: [] });
});

test('a table whose pages were once one post is not added again', async () => {
  const csv = 'id,url,body\n1,/one/,a\n2,/two/,b\n';
  await imported(csv, { map: 'url=' });
  expect(await imported(csv)).toMatchObject({ added: 0, existing: 2 });
});

test('nor is one that now needs --map', async () => {
  const csv = 'id,title,body\n1,One,a\n2,Two,b\n';
  await imported(csv, { map: 'skip=title' });
  expect(await imported(csv, { map: 'post=title' })).toMatchObject({ added: 0, existing: 2 });
});

test('a text here and there that an unrelated table has too makes no twin', async () => {
  await imported([
    { id: 1, body: 'c1' },
    { id: 2, body: 'x' },
    { id: 9, body: 'y' },
    { id: 8, body: 'c3' },
    { id: 7, body: 'z' },
  ]);
  expect(await imported(FILE)).toMatchObject({ added: 3, warnings: [] });
  expect(await storedComments()).toHaveLength(8);
});

test('a script that still passes --map for such a file goes on working', async () => {
  expect((await imported(FILE, { map: 'post=url' })).warnings.join()).toContain('--map was not used');
});
