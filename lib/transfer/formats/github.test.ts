import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, importedOnce, refusalOf, storedComments, storedPosts } from '@/test/transfer';
import { pageOfThread } from './github-page';

withEmptySite();

const utterances = (title: string, url: string) => `# ${title}\n\nAbout it.\n\n[${url}](${url})`;
const giscus = (term: string, url: string) => `# ${term}\n\nAbout it.\n\n${url}\n\n<!-- sha1: abc -->`;

test.each([
  [
    'posts/a',
    utterances('Beans', 'https://b.example/posts/a.html?from=feed'),
    { name: '/posts/a.html', title: 'Beans' },
  ],
  ['about', giscus('about', 'https://b.example/about'), { name: '/about', title: undefined }],
  ['index', giscus('index', 'https://b.example/'), { name: '/', title: undefined }],
  ['posts/a/', '# posts/a/', { name: '/posts/a/', title: undefined }],
  [
    'https://b.example/a/',
    utterances('Beans', 'https://b.example/a/'),
    { name: 'https://b.example/a/', title: 'Beans' },
  ],
  ['Beans | Blog', giscus('Beans | Blog', 'https://b.example/a/'), { name: '/a/', title: 'Beans | Blog' }],
  ['TCP/IP', giscus('TCP/IP', 'https://b.example/tcp/'), { name: '/tcp/', title: 'TCP/IP' }],
  ['Node.js', utterances('Node.js', 'https://b.example/node/'), { name: '/node/', title: 'Node.js' }],
  ['Beans', 'https://b.example/a/ \r\n\r\n About it.', { name: '/a/', title: 'Beans' }],
  ['about', '', { name: '/about' }],
  ['My guestbook', '# My guestbook', { name: 'My guestbook' }],
])('the thread “%s” names its page', (title, body, page) => {
  expect(pageOfThread(title, body)).toMatchObject(page);
});

const comment = (id: string, fields = {}) => ({
  id,
  author: { login: 'ann' },
  body: id,
  createdAt: '2024-01-02T00:00:00Z',
  isMinimized: false,
  ...fields,
});
const ISSUE = { title: 'posts/a/', body: utterances('Beans', 'https://b.example/posts/a/') };

test('discussions keep replies, hidden states and votes, over several pages of an answer', async () => {
  const replies = [
    comment('b', { isMinimized: true, minimizedReason: 'SPAM' }),
    comment('c', { isMinimized: true, author: null }),
  ];
  const answer = (number: number, hasNextPage: boolean, ...nodes: object[]) => {
    const discussion = {
      ...ISSUE,
      url: `https://github.com/o/r/discussions/${number}`,
      locked: true,
      comments: { totalCount: 1, nodes },
    };
    return JSON.stringify({
      data: { repository: { discussions: { pageInfo: { hasNextPage }, edges: [{ node: discussion }] } } },
    });
  };
  const reactionGroups = [
    { content: 'THUMBS_UP', reactors: { totalCount: 3 } },
    { content: 'THUMBS_DOWN', users: { totalCount: 1 } },
  ];
  const first = answer(
    1,
    true,
    comment('a', {
      body: '*a* <kbd>K</kbd> :+1: `:+1:` 1:100:2 :constructor:',
      upvoteCount: 2,
      reactionGroups,
      replies: { nodes: replies },
    }),
  );
  const second = answer(2, false, comment('d', { body: '', deletedAt: '2024-02-01T00:00:00Z' }));
  expect((await imported(first, { dryRun: true })).warnings.join()).toContain('before the last page');
  expect(await importedOnce(first + second)).toMatchObject({ format: 'github', warnings: [] });
  expect(await storedPosts()).toMatchObject([
    { title: 'Beans', urlKey: '/posts/a', body: '', lockedAt: expect.any(Number) },
  ]);
  expect(await storedComments()).toMatchObject([
    {
      html: '<p><em>a</em> <kbd>K</kbd> 👍 <code>:+1:</code> 1:100:2 :constructor:</p>',
      baseScore: 4,
      authorName: 'ann',
    },
    { parentId: 1, status: 'spam' },
    { parentId: 1, status: 'pending', authorName: null },
    { status: 'deleted' },
  ]);
});

const rest = (number: number, node_id: string, kind = 'issues') => ({
  ...{
    id: 7,
    node_id,
    body: node_id,
    user: { login: 'ghost' },
    created_at: '2024-01-02T00:00:00Z',
    reactions: { '+1': 2, heart: 1 },
  },
  issue_url: `https://api.github.com/repos/O/R/issues/${number}`,
  html_url: `https://github.com/O/R/${kind}/${number}#issuecomment-7`,
});

test('REST comments find their issues wherever those stand, and are the same comments as gh lists', async () => {
  const issues = [{ ...ISSUE, number: 1, comments: 1, html_url: 'https://github.com/O/R/issues/1' }];
  const file = JSON.stringify([rest(1, 'a'), rest(2, 'b'), rest(3, 'c', 'pull')]) + JSON.stringify(issues);
  const summary = await imported(file);
  expect(summary).toMatchObject({ format: 'github', added: 2, skipped: 1 });
  expect(summary.warnings.join()).toMatch(/no embed will find it: o\/r#2/);
  expect(await storedPosts()).toMatchObject([
    { title: 'o/r#2', url: 'https://github.com/O/R/issues/2' },
    { title: 'Beans' },
  ]);
  expect(await storedComments()).toMatchObject([{ body: 'b' }, { body: 'a', baseScore: 3, authorName: null }]);
  const listed = [{ ...ISSUE, url: 'https://github.com/O/R/issues/1', comments: [comment('a'), comment('d')] }];
  expect(await imported(listed)).toMatchObject({ added: 1, existing: 1, posts: [{ id: 2 }] });
  expect(await imported({ ...issues[0], comment_data: [rest(1, 'e')] })).toMatchObject({ added: 1, warnings: [] });
});

test('an issue about something else keeps its text, a short list is pointed out, and an error is refused', async () => {
  const comments = { totalCount: 5, nodes: [comment('a')] };
  const issue = { title: 'A bug', body: 'See\n\nhttps://x.example/', url: 'https://github.com/o/r/issues/1', comments };
  expect((await imported({ data: { repository: { issue } } })).warnings.join()).toContain('may lack some');
  expect(await storedPosts()).toMatchObject([{ title: 'A bug', body: issue.body, url: issue.url }]);
  expect(await refusalOf({ message: 'Not Found', documentation_url: 'https://docs.github.com' })).toContain(
    'Not Found',
  );
});
