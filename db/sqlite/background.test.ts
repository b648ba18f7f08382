import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { search } from '@/lib/search/search';
import { sitemap } from '@/lib/site/sitemap';
import { parseThreadOptions } from '@/lib/thread/options';
import { loadThreadPage } from '@/lib/thread/page';
import { seedComment, seedPost } from '@/test/seed';
import { withEmptySite } from '@/test/site';
import { readsOf } from '@/test/work';
import { engine } from '../engine/connection';

withEmptySite();

test('searches, filters by words and the sitemap run their statements away from the event loop', async () => {
  const post = await seedPost();
  await seedComment(post, null, 'A', 'a fern');
  const found = [];
  const { statements } = await readsOf(async () =>
    found.push((await search('fern', 1)).items, await sitemap(undefined)),
  );
  // Reading a query takes one small statement, for the site's language.
  expect([statements, found[0].length, found[1]]).toEqual([1, 1, expect.stringContaining('/posts/1<')]);
  const statementsFor = async (query) =>
    (await readsOf(() => loadThreadPage(null, post, parseThreadOptions(query)))).statements;
  expect(await statementsFor({ q: 'fern' })).toBe((await statementsFor({})) + 1);
});

test('each caller gets its own answer or error, and nothing can be written', async () => {
  const statements = [sql`select 1 as n`, sql`delete from counters returning name`, sql`select ${3} as n`];
  expect(await Promise.allSettled(statements.map((statement) => engine().background.rows(statement)))).toMatchObject([
    { value: [{ n: 1 }] },
    { reason: { code: 'SQLITE_READONLY' } },
    { value: [{ n: 3 }] },
  ]);
});
