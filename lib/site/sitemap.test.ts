import { expect, test } from 'vitest';
import { seedPost } from '@/test/seed';
import { withEmptySite } from '@/test/site';
import { sitemap } from './sitemap';

withEmptySite();

test('the sitemap lists published posts by id with their dates, and a page past the end lists none', async () => {
  const [first, , last] = [await seedPost(), await seedPost(undefined, { status: 'draft' }), await seedPost()];
  const listed = async (page?: number) =>
    Array.from((await sitemap(page)).matchAll(/\/posts\/(\d+)<\/loc><lastmod>20\d\d-/g), ([, id]) => Number(id));
  expect([await listed(), await listed(2)]).toEqual([[first, last], []]);
});
