import { sql } from 'drizzle-orm';
import { expect, test, vi } from 'vitest';
import { FLAT, seedMany, seedPost } from '@/test/seed';
import { POSTGRES, withEmptySite } from '@/test/site';
import { engine, reader, transaction } from '../engine/connection';
import { searchSite } from '../queries/site/search';
import { readThread } from '../queries/comments/thread';

withEmptySite();

const indexSearches = (step): number =>
  (step['Relation Name'] === 'comments_search' ? step['Actual Loops'] : 0) +
  (step.Plans ?? []).reduce((sum, below) => sum + indexSearches(below), 0);

test.runIf(POSTGRES)('a search goes through the index once, also before the planner has statistics', async () => {
  await reader().run(sql`alter table comments set (autovacuum_enabled = false)`);
  const postId = await seedPost();
  const ids = await transaction((tx) =>
    tx.values<[number]>(sql`insert into comments (post_id, status, created_at, html, body)
      select ${postId}, 'visible', n, repeat('x', 400), '' from generate_series(1, 1400) n returning id`),
  );
  const rows = ids.map(([id]) => ({
    id,
    words: `fern ${Array.from({ length: 60 }, (_, n) => (id * n) % 5000).join(' ')}`,
  }));
  await transaction((tx) => engine().search.add(tx, 'comments', rows));
  const statements = vi.spyOn(reader(), 'rows');
  expect(await searchSite([{ exact: ['fern'], others: [] }], { limit: 25, offset: 0 })).toHaveLength(25);
  const [[[{ Plan }]]] = await reader().values(sql`explain (analyze, format json) ${statements.mock.calls[0][0]}`);
  expect(indexSearches(Plan)).toBe(1);
});

test.runIf(POSTGRES)(
  'reading a large thread starts no parallel workers and scans no table on a site whose threads are huge',
  async () => {
    const posts = [await seedPost(), await seedPost()];
    await seedMany(posts[0], 1_000, FLAT);
    await transaction(async (tx) => {
      await tx.run(sql`insert into comments (post_id, status, created_at, html, body)
      select ${posts[1]}, 'visible', n, repeat('x', 50), repeat('x', 50) from generate_series(1, 100000) n`);
      await tx.run(sql`analyze comments`);
    });
    const statements = vi.spyOn(reader(), 'values');
    await readThread(reader(), posts[0], { max: 500, maxBytes: 1_000_000 });
    const plan = await reader().values(sql`explain (analyze) ${statements.mock.calls[0][0]}`);
    expect(plan.join('\n')).not.toMatch(/Workers Launched: [1-9]/);
    expect(plan.join('\n')).not.toMatch(/Seq Scan on comments.*actual/);
  },
);
