import { beforeEach, expect, test } from 'vitest';
import { BUSH, rowOf, seedComment, seedMany } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { imported, storedComments, storedPosts, wxr, wxrComment, wxrItem } from '@/test/transfer';
import { loadCommentDetails } from '@/lib/comments/details';
import { editComment } from '@/lib/comments/edit';
import { search } from '@/lib/search/search';
import { findFaults } from '@/lib/site/check';
import { parseThreadOptions } from '@/lib/thread/options';
import { loadThreadPage } from '@/lib/thread/page';
import { assignImportedAuthor, loadImportedAuthors } from './imported-authors';
import { changeRole } from './members';
import { undo } from '../undo';

withEmptySite();

const BLOG = wxr([
  wxrItem(
    1,
    [
      wxrComment(1, { author: 'Émile', content: '<![CDATA[An <b>old</b> pear]]>' }),
      wxrComment(2, { author: 'Zoe' }),
      wxrComment(3, { author: 'Émile' }),
    ],
    {
      'dc:creator': 'Émile',
    },
  ),
]).replace('<rss ', '<rss xmlns:dc="dc" ');

let admin, postId, firstId;
beforeEach(async () => {
  admin = await addMember('Boss', 'admin');
  await imported(BLOG);
  [[{ id: postId }], [{ id: firstId }]] = [await storedPosts(), await storedComments()];
});

const page = (query = {}) => loadThreadPage(null, postId, parseThreadOptions({ sort: 'oldest', ...query }));
const authors = async () =>
  (await page()).comments.slice(0, 3).map(({ text: { author } }) => [author.name, author.badge].join(' ').trim());

test.each([0, 600])(
  'beside %i more comments, an imported author is marked once a member has their name, and staff always',
  async (more) => {
    await seedMany(postId, more, BUSH);
    expect(await authors()).toEqual(['Émile', 'Zoe', 'Émile']);
    await addMember('émile');
    expect([await authors(), (await page()).post.author.badge]).toEqual([
      ['Émile imported', 'Zoe', 'Émile imported'],
      'imported',
    ]);
    const kit = await addMember('Kit');
    const { entryId } = ok(await assignImportedAuthor(admin, 'Zoe', { name: 'kit' }));
    expect((await authors())[1]).toBe('Kit');
    ok(await changeRole(admin, kit.id, 'moderator'));
    expect([(await authors())[1], (await page({ author: 'Kit' })).matchCount]).toEqual(['Kit moderator', 1]);
    ok(await undo(admin, entryId));
    expect([(await authors())[1], (await page({ author: 'Kit' })).matchCount]).toEqual(['Zoe', 0]);
  },
);

test('an owner gets their posts and comments, a second import adds nothing, and an undo restores every author', async () => {
  const bylines = async () =>
    [...(await storedPosts()), ...(await storedComments())].map((row) => [row.authorId, row.authorName]);
  const own = await seedComment(postId, null, admin, 'Written here');
  const before = await bylines();
  expect(ok(await loadImportedAuthors(admin, '', 1)).items[0]).toEqual({
    name: 'Émile',
    postCount: 1,
    commentCount: 2,
  });
  const given = ok(await assignImportedAuthor(admin, 'Émile', { id: admin.id }));
  expect([given, (await imported(BLOG)).added]).toMatchObject([{ posts: 1, count: 2 }, 0]);
  expect(await assignImportedAuthor(admin, 'Émile', { id: admin.id })).toEqual(refusal('not-found', 'already'));
  expect(await undo(await addMember('Mod', 'moderator'), given.entryId)).toEqual(refusal('forbidden'));
  expect(ok(await undo(admin, given.entryId))).toBe(2);
  expect([await bylines(), (await rowOf(own)).authorId, await findFaults()]).toEqual([before, admin.id, []]);
});

test('a member edits an imported comment in Markdown, and an undo leaves that one with them', async () => {
  const kit = await addMember('Kit');
  const { entryId } = ok(await assignImportedAuthor(admin, 'Émile', { id: kit.id }));
  const { body, revision } = (await loadCommentDetails(kit, firstId)).source;
  expect(body).toBe('An **old** pear');
  ok(await editComment(kit, firstId, { body: `${body} <tree>`, revision }));
  expect(await rowOf(firstId)).toMatchObject({
    format: 'markdown',
    html: '<p>An <strong>old</strong> pear &lt;tree&gt;</p>',
  });
  expect([ok(await undo(admin, entryId)), await authors()]).toEqual([1, ['Kit', 'Zoe', 'Émile']]);
});

test('nothing is given to a guest or to nobody', async () => {
  const guest = await addMember('Kim', 'member', { kind: 'guest', nameKey: null, email: null });
  for (const to of [{ id: guest.id }, { name: 'Nobody' }])
    expect(await assignImportedAuthor(admin, 'Zoe', to)).toMatchObject({ ok: false, field: 'member' });
});

test('search finds by author, with or without words, tells namesakes apart, and shows nothing hidden', async () => {
  const member = await addMember('Émile');
  await seedComment(postId, null, member, 'A new pear');
  await seedComment(postId, null, member, 'A held pear', { status: 'pending' });
  await seedComment(postId, null, admin, 'Another pear');
  const found = async (words: string, author: string) =>
    (await search(words, 1, author)).items.map(
      ({ person, snippetHtml }) => `${person.badge ?? 'member'}: ${snippetHtml.replace(/<.*?>/g, '')}`,
    );
  expect((await found('pear', '@émile')).sort()).toEqual(['imported: An old pear', 'member: A new pear']);
  expect(await found('', 'ÉMILE')).toEqual([
    'imported: ',
    'member: A new pear',
    'imported: An old pear',
    'imported: c3',
  ]);
  expect([await found('', '%'), await found('!!', 'Émile')]).toEqual([[], []]);
});
