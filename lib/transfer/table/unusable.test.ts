import { expect, test } from 'vitest';
import { withEmptySite } from '@/test/site';
import { imported, PRIVATE, refusalOf, storedComments } from '@/test/transfer';

withEmptySite();

const ODD = [{ odd: PRIVATE.email }, ['x', ['y']]];

test.each(['parent_id', 'post_id', 'page_url', 'post', 'body', 'status', 'deleted', 'spam'])(
  'a list or an object under %s is refused',
  async (name) => {
    for (const value of ODD) {
      const message = await refusalOf([{ id: 1, body: 'a', [name]: value }]);
      expect(message).toMatch(new RegExp(`“${name}” holds a list or an object.*record 1`));
      expect(message).not.toContain(PRIVATE.email);
    }
  },
);

test.each(['id', 'author', 'created_at', 'time', 'score'])('a list or an object under %s is reported', async (name) => {
  for (const value of ODD) {
    const { warnings } = await imported([{ body: 'a', [name]: value }], { dryRun: true });
    expect(warnings.join()).toMatch(new RegExp(`“${name}” holds a list or an object.*record 1`));
  }
});

test('an empty list or object loses nothing', async () => {
  const row = { body: 'a', parent: [], author: { name: null, id: 5 }, likes: [], deleted: {}, post: { id: null } };
  expect(await imported([row])).toMatchObject({ status: { visible: 1 }, warnings: [] });
});

test('--map reaches into an object', async () => {
  const row = {
    message: { id: 4, raw: 'a' },
    user: { handle: 'ann' },
    deleted_at: { Time: '0001-01-01', Valid: false },
  };
  expect(await refusalOf([row])).toContain('“body=message.KEY”');
  await imported([row], { map: 'body=message.raw,author=user.handle,deleted=deleted_at.Valid' });
  expect(await storedComments()).toMatchObject([{ body: 'a', authorName: 'ann', status: 'visible' }]);
});

test.each<[string, string | object]>([
  ['“nein” at line 2', 'body,deleted\na,nein\n'],
  ['“noon” at line 2', 'body,date,time\na,2024-01-01,noon\n'],
  ['only the first was imported: “author”', 'body,author,author\na,Ann,Bo\n'],
  ['name no page, the first at line 3', 'body,page_url\na,/a\nb,\n'],
  ['“soon” above record 1', { title: 'Tea', date: 'soon', comments: [{ body: 'a' }] }],
  ['left out: “Thanks”', { comments: [{ body: 'a' }, 'Thanks'] }],
  ['“children” lists ids', [1, 2].map((id) => ({ id, body: 'a', children: id === 1 ? [2] : [] }))],
  ['url=outer_key: “about”', { results: [{ body: 'a' }], about: [{ body: 'b' }] }],
  ['url=outer_key: “/only/”', { '/only/': [{ body: 'a' }] }],
  ['No two rows have the same “post_id”', 'post_id,body\n1,a\n2,b\n'],
])('a warning has %s', async (message, content) => {
  expect((await imported(content)).warnings.join()).toContain(message);
});

test('--time-zone settles CST, and a file that came in without it is not added again', async () => {
  const csv = 'date,body\nMon Jan 01 10:00:00 CST 2024,a\n';
  await imported(csv, { timeZone: 'Asia/Shanghai' });
  expect(await storedComments()).toMatchObject([{ createdAt: Date.UTC(2024, 0, 1, 2) }]);
  const again = await imported(csv);
  expect([again.added, again.warnings.join()]).toEqual([0, expect.stringContaining('CST has several meanings')]);
});
