import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, storedComments, storedPosts } from '@/test/transfer';

withEmptySite();

function item(id: number, children: object[] = [], fields = {}) {
  return {
    id,
    type: 'comment',
    author: 'pg',
    created_at_i: 1_600_000_000,
    text: 'a<p>b',
    story_id: 1,
    children,
    ...fields,
  };
}

const story = (children: object[]) =>
  item(1, children, { type: 'story', title: 'Ask', url: 'https://example.com/?a=1&b=2', text: null });

test('a story becomes a post that links to its article, and a deleted comment keeps its replies', async () => {
  const summary = await imported(story([item(2, [item(3)], { author: null, text: null }), item(4)]));
  expect(summary).toMatchObject({ format: 'hackernews', read: 3, maxDepth: 2, status: { visible: 2, deleted: 1 } });
  expect(await storedPosts()).toMatchObject([{ title: 'Ask', html: expect.stringContaining('?a=1&amp;b=2') }]);
  expect((await storedComments())[1]).toMatchObject({ parentId: 1, createdAt: 1.6e12, format: 'html', body: 'a<p>b' });
});

test("one comment's branch and its whole story share a post", async () => {
  await imported(item(2, [item(3)]));
  expect(await imported(story([item(2, [item(3)]), item(4)]))).toMatchObject({ added: 1, existing: 2 });
  expect(await storedPosts()).toMatchObject([{ commentCount: 3 }]);
});

test('a chain too deep for recursion is read', async () => {
  const opening = (id: number) => JSON.stringify(item(id)).slice(0, -2);
  const chain = Array.from({ length: 6_000 }, (_, index) => opening(index + 2)).join('') + ']}'.repeat(6_000);
  expect(await imported(chain, { dryRun: true })).toMatchObject({ read: 6_000, maxDepth: 6_000 });
});
