import { spawnSync } from 'node:child_process';
import { expect, test, vi } from 'vitest';
import { engine } from '@/db/engine/connection';
import { thicket } from '@/test/server';
import { discardSite, ok, openEmptySite, siteEnvironment, withEmptySite, withoutThisProcess } from '@/test/site';
import { fileWith, imported, parentsByText, storedComments, storedPosts, walineExport } from '@/test/transfer';
import { findFaults } from '@/lib/site/check';
import { BATCH_ROWS } from './ledger';
import { pastImports } from './history';
import { eraseUndone, revertImport } from './undo';

withEmptySite();

/** It takes two batches of posts and two of comments. */
const PAGES = BATCH_ROWS / 5 + 1;
const LINKS = Array.from({ length: BATCH_ROWS + 1 }, (_, index): [number, number | null, string] => [
  index + 1,
  index < PAGES ? null : index + 1 - PAGES,
  `/page-${index % PAGES}/`,
]);
const FILE = walineExport(...LINKS);
const WHOLE = { id: 1, postCount: PAGES, commentCount: LINKS.length };

const listed = async () => (await pastImports(1)).items;
const content = async () => [
  (await storedPosts()).map(({ url, commentCount }) => [url, commentCount]),
  await parentsByText(),
];

/** Rolls back an import's transaction once it has done its work, and ends the import as a crash would. */
async function interruptedIn(number: number, file = FILE) {
  const transaction = engine().transaction.bind(engine());
  let count = 0;
  const spy = vi.spyOn(engine(), 'transaction').mockImplementation((work, mode) =>
    transaction(async (tx) => {
      const value = await work(tx);
      if (++count === number) throw new Error('Interrupted');
      return value;
    }, mode),
  );
  await expect(imported(file).finally(() => spy.mockRestore())).rejects.toThrow('Interrupted');
}

async function expectUndoneWhole() {
  ok(await revertImport(1));
  await eraseUndone();
  expect((await storedComments()).filter(({ erasedAt }) => !erasedAt)).toEqual([]);
  expect((await storedPosts()).filter(({ erasedAt }) => !erasedAt)).toEqual([]);
  expect([await listed(), await findFaults()]).toMatchObject([[{ status: 'undone' }], []]);
}

test('wherever an import stops, it is listed as unfinished, and running it again gives the same site', async () => {
  await imported(FILE);
  const uninterrupted = await content();
  // The fifth transaction only marks the import as complete.
  for (const number of [2, 3, 4, 5]) {
    await discardSite();
    await openEmptySite();
    await interruptedIn(number);
    expect(await listed()).toMatchObject([{ id: 1, status: 'unfinished' }]);
    const continues = [expect.stringContaining('continues the unfinished import 1')];
    expect(await imported(FILE, { dryRun: true })).toMatchObject({ warnings: continues });
    expect(await listed()).toMatchObject([{ status: 'unfinished' }]);
    expect(await imported(FILE)).toMatchObject({ importId: 1, warnings: continues });
    expect(await listed()).toMatchObject([{ ...WHOLE, status: 'standing' }]);
    expect(await content()).toEqual(uninterrupted);
  }
});

test('one undo removes an import that was continued', async () => {
  await interruptedIn(4);
  await imported(FILE);
  await expectUndoneWhole();
});

test('an unfinished import can be undone, and its file then makes a new one', async () => {
  await interruptedIn(4);
  await expectUndoneWhole();
  expect(await imported(FILE)).toMatchObject({ importId: 2, added: LINKS.length, warnings: [] });
});

test('an import that stopped before it stored anything is not listed', async () => {
  await interruptedIn(1);
  expect(await listed()).toEqual([]);
});

test('another file from the same site does not count as the rest of an unfinished import', async () => {
  await interruptedIn(4);
  const { warnings } = await imported(walineExport(LINKS[0], [9_000, 1, '/page-0/']));
  expect(warnings).toEqual([expect.stringContaining('import 1 stays unfinished')]);
  expect(await listed()).toMatchObject([{ status: 'standing' }, { status: 'unfinished' }]);
});

test.runIf(spawnSync('prlimit', ['--version']).status === 0)(
  'when files cannot grow, the command says so in one line, and how to go on',
  async () => {
    const rows = Array.from({ length: 3_000 }, (_, index) => ({
      id: index + 1,
      body: `c${index} ${'words '.repeat(80)}`,
    }));
    const [file, environment] = [fileWith(rows), siteEnvironment()];
    const { status, stderr } = await withoutThisProcess(async () =>
      spawnSync('prlimit', ['--fsize=2500000', process.execPath, 'cli/bin.mjs', 'import', file], {
        env: { ...process.env, ...environment },
        encoding: 'utf8',
      }),
    );
    expect([status, stderr.replace(/^(Reading|Writing).*\n/gm, '')]).toEqual([
      1,
      expect.stringMatching(/^thicket: The import stopped, because the disk is full.* unfinished import 1\. .*\n$/),
    ]);
    expect(thicket(['import', file], environment).stdout).toContain('thicket undo-import 1');
    expect(await listed()).toMatchObject([{ status: 'standing', commentCount: rows.length }]);
  },
);
