import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, importedOnce, parentsByText, refusalOf, storedComments } from '@/test/transfer';

withEmptySite();

/** Rows whose texts are a, b, c and so on. */
const csvOf = (name: string, depths: (number | string)[], days: number[] = []) =>
  `body,${name},date\n${depths.map((depth, at) => `${'abcdefgh'[at]},${depth},${days[at] ? `2024-01-0${days[at]}` : ''}\n`).join('')}`;
const TREE = { a: null, b: 'a', c: 'b', d: 'a', e: null };

test.each([
  ['depth', [0, 1, 2, 1, 0]],
  ['Indent Level', [1, 2, 3, 2, 1]],
  ['comment_depth', ['0.0', '1.0', '2.0', '1.0', '0.0']],
  ['depth', ['0E+00', '1E+00', '２', ' 1', '0']],
  ['depth', ['', 1, 2, 1, '']],
])('rows in reading order are nested by %s, given as %j', async (name, depths) => {
  expect(await importedOnce(csvOf(name, depths))).toMatchObject({ warnings: [] });
  expect(await parentsByText()).toEqual(TREE);
});

test('any tree comes back from its depths, also where the rows of two pages alternate', async () => {
  const steps = fc.array(fc.tuple(fc.constantFrom('/a', '/b'), fc.nat(4)), { minLength: 1, maxLength: 25 });
  let run = 0;
  await fc.assert(
    fc.asyncProperty(steps, async (drawn) => {
      const [open, tree] = [{ '/a': [] as string[], '/b': [] as string[] }, {} as Record<string, string | null>];
      const rows = drawn.map(([page, wanted], at) => {
        const [text, depth] = [`${run} ${at}`, Math.min(wanted, open[page].length)];
        tree[text] = open[page][depth - 1] ?? null;
        open[page].splice(depth, Infinity, text);
        return { page_url: page + run, depth, text };
      });
      await imported(rows, { source: String(run++) });
      expect(await parentsByText()).toMatchObject(tree);
    }),
    { seed: 28, numRuns: 15 },
  );
});

test('a parent goes before a depth, and a file that came in flat is not added again', async () => {
  await imported('id,parent,depth,body\n1,,0,x\n2,,0,y\n3,1,1,z\n');
  expect(await parentsByText()).toEqual({ x: null, y: null, z: 'x' });
  expect(await imported(csvOf('depth', [0, 1, 2]), { map: 'depth=' })).toMatchObject({ maxDepth: 1 });
  expect(await imported(csvOf('depth', [0, 1, 2]))).toMatchObject({ added: 0, existing: 3 });
  expect(await storedComments()).toHaveLength(6);
});

test.each([
  ['skips a level', [0, 2, 0], [], { b: 'a' }],
  ['has no depth', [0, 1, ''], [], { c: null }],
  ['in order of time', [0, 0, 1, 0], [1, 2, 3, 4], { c: 'b' }],
  ['in order of depth', [0, 0, 1, 1], [], { c: 'b' }],
])('a warning says “%s”', async (message, depths, days, tree) => {
  expect((await imported(csvOf('depth', depths, days))).warnings.join()).toContain(message);
  expect(await parentsByText()).toMatchObject(tree);
});

test.each([
  ['line 2 has no row above it', [2, 1, 0], []],
  ['line 4 is older', [0, 0, 1], [1, 5, 2]],
  ['skipped in 2 rows, first at line 3', [0, 2, 0, 3], []],
  ['skipped in 1 row, first at line 5', [0, 1, 0, 2], [1, 2, 3, 4]],
  ['“deep” at line 3 is not a whole number', [0, 'deep'], []],
])('rows that cannot be nested are refused: %s', async (message, depths, days) => {
  const csv = csvOf('depth', depths, days);
  expect(await refusalOf(csv)).toMatch(new RegExp(`${message}.*“depth=”`));
  expect(await imported(csv, { map: 'depth=' })).toMatchObject({ added: depths.length, maxDepth: 1 });
});

test.each([
  [[1, 2, 3, 2, 1], 3, 'was read as the depth'],
  [[3, 4, 5], 1, 'was not read as the depth'],
  [[5, 1, 6, 0], 1, 'was not read as the depth'],
  [['gold', 'silver'], 1, 'not imported: “level”'],
])('a level of %j may be a member’s rank, and a warning says how it was read', async (levels, maxDepth, message) => {
  expect(await imported(csvOf('level', levels))).toMatchObject({
    maxDepth,
    warnings: expect.arrayContaining([expect.stringContaining(message)]),
  });
});

test('depths in pixels nest as levels do', async () => {
  expect(await importedOnce(csvOf('indent', [0, 40, 80, 40, 0]))).toMatchObject({ warnings: [] });
  expect(await parentsByText()).toEqual(TREE);
});

test.each([
  ['ids', 'id,depth,body\n3,0,c\n2,1,b\n1,0,a\n', 'lower id'],
  ['a column of branches', 'id,tree_id,depth,body\n1,1,0,a\n2,2,0,b\n3,1,1,c\n', '“tree_id” puts a reply in another'],
  ['paths', 'id,post_id,path,depth,body\n1,1,01,1,a\n2,1,02,1,b\n3,1,0101,2,c\n', '“path” puts a reply in another'],
  ['dates, of which one is missing', csvOf('depth', [0, 0, 1, 0], [1, 2, 3]), 'in order of time'],
])('a wrong order that shows in %s is reported', async (_name, content, warning) => {
  expect((await imported(content)).warnings.join()).toContain(warning);
});
