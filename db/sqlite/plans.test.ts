import Database from 'better-sqlite3';
import { sql } from 'drizzle-orm';
import { expect, test, vi } from 'vitest';
import { loadPosts } from '@/lib/posts/list';
import { postFeed } from '@/lib/site/feeds';
import { seedComment, seedPost } from '@/test/seed';
import { withEmptySite } from '@/test/site';
import { reader } from '../engine/connection';

withEmptySite();

test('a thread’s feed takes its newest comments from an index, instead of sorting them all', async () => {
  const post = await seedPost();
  await seedComment(post, null, 'A', 'text');
  const all = vi.spyOn(Object.getPrototypeOf(new Database(':memory:').prepare('select 1')), 'all');
  await postFeed(post);
  const listing = all.mock.contexts.find(({ source }) => source.includes('order by c.created_at desc'));
  all.mockRestore();
  const steps = await reader().rows(sql.raw(`explain query plan ${listing.source.replaceAll('?', '1')}`));
  // Only the outer statement, which has one page of rows, may sort.
  expect(steps.filter(({ parent, detail }) => parent > 0 && detail.includes('TEMP B-TREE'))).toEqual([]);
});

test.each([{ pinned: true }, { tag: 'sample' }])('the list of posts with %j looks them up by id', async (filter) => {
  const all = vi.spyOn(Object.getPrototypeOf(new Database(':memory:').prepare('select 1')), 'all');
  await loadPosts(null, { page: 1, ...filter });
  const listing = all.mock.contexts.find(({ source }) => source.includes('"htmlStart"'));
  all.mockRestore();
  const steps = await reader().rows(sql.raw(`explain query plan ${listing.source.replaceAll('?', '1')}`));
  const ways = steps.map(({ detail }) => detail).filter((detail) => /^\w+ posts\b/.test(detail));
  expect(new Set(ways)).toEqual(new Set(['SEARCH posts USING INTEGER PRIMARY KEY (rowid=?)']));
});
