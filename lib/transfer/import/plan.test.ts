import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findFaults } from '@/lib/site/check';
import { withEmptySite } from '@/test/site';
import { imported, parentsByText, refusalOf, rowsOf, storedComments } from '@/test/transfer';
import { MAX_IMPORTED_COMMENT_LENGTH, MAX_STORED_DEPTH } from '@/lib/core/limits';

withEmptySite();

test('a missing parent, a loop, a self-parent and a repeated id are each mended with a warning', async () => {
  const rows = rowsOf([3, 2], [2, 1], [1], [4, 'gone'], [5, 6], [6, 5], [7, 7], [1, 3]);
  const summary = await imported(rows.map((row) => ({ ...row, date: row.id === 6 ? '2020-01-01' : '2021-01-01' })));
  expect(await parentsByText()).toEqual({ c1: null, c2: 'c1', c3: 'c2', c4: null, c5: 'c6', c6: null, c7: null });
  expect(summary).toMatchObject({ read: 8, added: 7, skipped: 1, maxDepth: 3 });
  expect(summary.warnings).toHaveLength(4);
});

test('when most parents are missing, nothing is imported unless forced', async () => {
  const rows = rowsOf([1], [2, 1], [3, 70], [4, 80]);
  expect(await refusalOf(rows)).toMatch(/parent column looks wrong.*2 of 3 replies.*--force/);
  expect(await imported(rows, { force: true })).toMatchObject({ added: 4 });
  expect(await imported(rows)).toMatchObject({ existing: 4 });
});

test('a chain deeper than the limit is attached at the limit, in this import and in the next', async () => {
  const chain = (length: number) =>
    Array.from({ length }, (_, id) => ({ id: id + 1, parent: id, body: `c${id + 1}` })).reverse();
  const { maxDepth, warnings } = await imported(chain(MAX_STORED_DEPTH + 2));
  expect([maxDepth, warnings.join()]).toEqual([MAX_STORED_DEPTH, expect.stringContaining('10,000 levels')]);
  expect(await imported(chain(MAX_STORED_DEPTH + 3))).toMatchObject({ added: 1, maxDepth: MAX_STORED_DEPTH });
  const parents = await parentsByText();
  expect([0, 1, 2, 3].map((beyond) => parents[`c${MAX_STORED_DEPTH + beyond}`])).toEqual(
    Array(4).fill(`c${MAX_STORED_DEPTH - 1}`),
  );
});

test('a comment over the limit is cut, with a warning that names the limit', async () => {
  const { warnings } = await imported([{ id: 1, body: '🙂'.repeat(MAX_IMPORTED_COMMENT_LENGTH + 1) }]);
  expect(warnings.join()).toContain('200,000 characters');
  expect([...((await storedComments())[0]?.body ?? '')]).toHaveLength(MAX_IMPORTED_COMMENT_LENGTH);
});

test('any links whatever give a sound tree that accounts for every row, as the dry run said', async () => {
  const row = fc.record({
    id: fc.integer({ min: 1, max: 15 }),
    parent: fc.nat(17),
    post: fc.constantFrom('A', 'B', null),
    status: fc.constantFrom('visible', 'pending', 'deleted'),
    body: fc.constant('x'),
  });
  let run = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 40, size: 'max' }), async (rows) => {
      const options = { force: true, source: `run ${run++}` };
      const distinct = new Set(rows.map(({ id, post }) => `${post} ${id}`)).size;
      const before = (await storedComments()).length;
      const dry = await imported(rows, { ...options, dryRun: true });
      const real = await imported(rows, options);
      const figures = (summary) => ({ ...summary, posts: summary.posts.length, examples: [], importId: 0 });
      expect(figures(dry)).toEqual(figures(real));
      expect(real).toMatchObject({ read: rows.length, added: distinct, skipped: rows.length - distinct });
      expect(await imported(rows, options)).toMatchObject({ added: 0, existing: distinct });
      expect(await storedComments()).toHaveLength(before + distinct);
    }),
    { seed: 1, numRuns: 30 },
  );
  expect(await findFaults()).toEqual([]);
});
