import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, storedComments, storedPosts } from '@/test/transfer';

withEmptySite();

const listing = (children: object[]) => ({ kind: 'Listing', data: { children } });
const more = (count: number) => ({ kind: 'more', data: { count, children: [] } });

function comment(id: string, fields = {}, replies: object[] = []) {
  const usual = { id, link_id: 't3_p', parent_id: 't3_p', author: 'ann', body: 'x', created_utc: 1.6e9, edited: false };
  return { kind: 't1', data: { ...usual, ...fields, replies: replies.length > 0 ? listing(replies) : '' } };
}

function thread(...comments: object[]) {
  const post = { id: 'p', title: 'Cats &amp; dogs', permalink: '/r/pets/comments/p/', is_self: true, locked: true };
  return [listing([{ kind: 't3', data: post }]), listing(comments)];
}

test('a removed body marks a deleted comment, and a lost author does not', async () => {
  await imported(
    thread(comment('a', { body: '[removed]' }, [comment('b', { parent_id: 't1_a', author: '[deleted]', score: -4 })])),
  );
  expect(await storedPosts()).toMatchObject([
    { title: 'Cats & dogs', url: 'https://www.reddit.com/r/pets/comments/p/' },
  ]);
  expect(await storedComments()).toMatchObject([
    { status: 'deleted', body: '' },
    { status: 'visible', parentId: 1, authorName: null, baseScore: -4, editedAt: null },
  ]);
});

test('escaped HTML, raw HTML and Markdown alone give the same text', async () => {
  await imported(
    thread(
      comment('a', { body_html: '&lt;div class="md"&gt;&lt;p&gt;1 &amp;lt; 2&lt;/p&gt;\n&lt;/div&gt;' }),
      comment('b', { body_html: '<div class="md"><p>1 &lt; 2</p></div>' }),
      comment('c', { body: '1 &lt; 2' }),
    ),
  );
  expect((await storedComments()).map(({ html }) => html)).toEqual(Array(3).fill('<p>1 &lt; 2</p>'));
});

test('a warning says how many comments the stubs leave out', async () => {
  const { warnings } = await imported(thread(comment('a', {}, [more(5), more(0)]), more(1_200)));
  expect(warnings).toEqual([expect.stringMatching(/1,205 comments.*1 deep branch.*3 “more” stubs/)]);
});

test('the comments behind a stub join the thread that was imported before', async () => {
  await imported(thread(comment('a', {}, [more(1)])));
  await imported({ json: { errors: [], data: { things: [comment('b', { parent_id: 't1_a' })] } } });
  expect(await storedComments()).toMatchObject([{ postId: 1 }, { postId: 1, parentId: 1 }]);
});

test('a listing of comments alone gives its posts their titles', async () => {
  await imported(listing([comment('a', { link_title: 'Cats' })]));
  expect(await storedPosts()).toMatchObject([{ title: 'Cats', url: 'https://www.reddit.com/comments/p' }]);
});
