// Whatever is hidden before an export is hidden after it is imported.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { reader } from '@/db/engine/connection';
import { images } from '@/db/schema';
import { SETTLED, uploaded } from '@/test/images';
import { publicWords } from '@/test/public-words';
import { setSettings } from '@/test/seed';
import { addMember, discardSite, ok, openEmptySite, withEmptySite } from '@/test/site';
import { imported, scratchPath, storedComments, storedPosts } from '@/test/transfer';
import { deleteComment } from '@/lib/comments/delete';
import { postComment } from '@/lib/comments/reply';
import { commentOnArticle } from '@/lib/embed/page';
import { imageResponse } from '@/lib/images/serve';
import { revertImport } from '../import/undo';
import { eraseComment } from '@/lib/moderation/erase';
import { judge } from '@/lib/moderation/judge';
import { moveSubtree } from '@/lib/moderation/move';
import { deletePost } from '@/lib/posts/delete';
import { loadPostDetails } from '@/lib/posts/find';
import { loadPosts } from '@/lib/posts/list';
import { createPost, editPost } from '@/lib/posts/write';
import { findFaults } from '@/lib/site/check';
import { cleanUp } from '@/lib/jobs/clean-up';
import { loadTags } from '@/lib/posts/tags/list';
import { DAY } from '@/lib/core/runtime/time';
import { exportSite } from './export-site';

withEmptySite();

const BLOG = 'https://blog.example.com';
const HELD = 'suspicious';
/** Every text has one such word of its own. */
const MARK = /mark\d+x/g;

/** What people do to a site. Each step picks its subject by a number, and may be refused. */
async function stepsOnNewSite() {
  await setSettings({ heldWords: [HELD], embedOrigins: [BLOG], commentsPerMinute: 1_000, newMemberImages: 'shown' });
  const admin = await addMember('Ada', 'admin');
  const members = [await addMember('Ann', 'member', SETTLED), await addMember('Bob', 'member', SETTLED)];
  let marks = 0;
  const mark = () => `mark${++marks}x`;
  const pick = <Item>(items: Item[], number: number) => items[number % items.length];
  const post = async (number: number) => pick(await storedPosts(), number);
  const comment = async (number: number) => pick(await storedComments(), number)?.id ?? 0;
  const authorOf = ({ authorId }) => members.find(({ id }) => id === authorId) ?? admin;
  const write = (number: number, words = '') =>
    createPost(pick(members, number), { title: mark(), body: `${mark()} ${words}`, tags: mark() });
  async function rewrite(number: number, more: object) {
    const { id, title, body, revision, authorId } = await post(number);
    return editPost(authorOf({ authorId }), id, { title, body, revision, ...more });
  }
  const onArticle = (number: number, words = '') =>
    commentOnArticle(
      pick(members, number),
      { url: `${BLOG}/${number % 3}`, key: '', title: mark() },
      { body: `${mark()} ${words}` },
    );
  ok(await write(0));

  return {
    post: (number) => write(number),
    illustratedPost: async (number) => write(number, (await uploaded(pick(members, number))).markdown),
    heldPost: (number) => write(number, HELD),
    holdByEdit: (number) => rewrite(number, { body: `${mark()} ${HELD}` }),
    makeDraft: (number) => rewrite(number, { isDraft: true }),
    comment: async (number) =>
      postComment(pick(members, number >> 2), { postId: (await post(number)).id, body: mark() }),
    ownComment: async (number) =>
      postComment(authorOf(await post(number)), { postId: (await post(number)).id, body: mark() }),
    reply: async (number) => postComment(admin, { parentId: await comment(number), body: mark() }),
    heldComment: async (number) =>
      postComment(members[0], { postId: (await post(number)).id, body: `${mark()} ${HELD}` }),
    article: (number) => onArticle(number),
    heldArticle: (number) => onArticle(number, HELD),
    deleteOwnPost: async (number) => deletePost(authorOf(await post(number)), (await post(number)).id, {}),
    deleteThread: async (number) => deletePost(admin, (await post(number)).id, { scope: 'thread' }),
    spamPost: async (number) => judge(admin, { postIds: [(await post(number)).id] }, 'spam'),
    deleteComment: async (number) => deleteComment(admin, await comment(number), { scope: 'comment' }),
    spamComment: async (number) => judge(admin, { commentIds: [await comment(number)] }, 'spam'),
    erase: async (number) => eraseComment(admin, await comment(number)),
    move: async (number) => moveSubtree(admin, await comment(number), { postId: (await post(number >> 2)).id }),
    import: () => imported(`id,post,body\n1,${mark()},${mark()}\n`, { source: mark() }),
    undoImport: (number) => revertImport(1 + (number % 2)),
  };
}

async function exported() {
  ok(await exportSite(scratchPath('site.jsonl')));
  return readFileSync(scratchPath('site.jsonl'), 'utf8');
}

/** The marks and images that a signed-out reader can see anywhere, and the titles in the list of posts. */
async function publicOf(file: string) {
  const pages = [JSON.stringify(await loadTags(1))];
  const marks = [...new Set(file.match(MARK))];
  for (const [index, { id }] of (await storedPosts()).entries()) {
    pages.push(await publicWords(id, ...(index === 0 ? ['mark*'] : [])));
  }
  const seen = new Set(pages.join().match(MARK));
  const shown = marks.filter((mark) => seen.has(mark));
  for (const { name } of await reader().select({ name: images.name }).from(images)) {
    if (await imageResponse(null, name)) shown.push(name);
  }
  const listed = (await loadPosts(null, { page: 1 })).items.map(({ title }) => `listed ${title}`);
  return [...shown, ...listed.filter((title) => title !== 'listed Here first')].sort();
}

async function startOver({ isUsed }: { isUsed: boolean }) {
  await discardSite();
  await openEmptySite();
  if (isUsed) await imported('id,post,body\n1,Here first,Hello\n');
}

const STEPS = [
  ...[
    'post',
    'illustratedPost',
    'heldPost',
    'holdByEdit',
    'makeDraft',
    'article',
    'heldArticle',
    'import',
    'undoImport',
  ],
  ...['comment', 'comment', 'comment', 'ownComment', 'reply', 'heldComment', 'move', 'erase'],
  ...['deleteOwnPost', 'deleteThread', 'spamPost', 'deleteComment', 'spamComment'],
];
const history = fc.array(fc.tuple(fc.constantFrom(...STEPS), fc.nat(63)), { minLength: 15, maxLength: 20 });

test('an import shows what the exported site showed and no more, in an empty site, a used one and an older copy', async () => {
  const states = new Set<string>();
  const property = fc.asyncProperty(history, history, async (early, late) => {
    await startOver({ isUsed: false });
    const steps = await stepsOnNewSite();
    for (const [name, number] of early) await steps[name](number);
    const older = await exported();
    for (const [name, number] of late) await steps[name](number);
    const file = await exported();
    const before = await publicOf(file);
    for (const { status, heldAt, textRemovedAt, erasedAt, commentCount } of await storedPosts()) {
      const text = erasedAt ? 'erased' : textRemovedAt ? 'removed' : heldAt ? 'held' : 'whole';
      if (commentCount > 0 || erasedAt) states.add(`${status} ${text}`);
    }

    for (const isUsed of [false, true]) {
      await startOver({ isUsed });
      await imported(file);
      expect([await publicOf(file), await findFaults()]).toEqual([before, []]);
    }

    await startOver({ isUsed: true });
    await imported(older);
    const alreadyPublic = await publicOf(file);
    await imported(file);
    const added = (await publicOf(file)).filter((mark) => !alreadyPublic.includes(mark) && !mark.startsWith('listed'));
    expect([added.filter((mark) => !before.includes(mark)), await findFaults()]).toEqual([[], []]);
  });
  await fc.assert(property, { seed: 28, numRuns: 10, endOnFailure: true });
  expect([...states]).toEqual(
    expect.arrayContaining(['published held', 'published removed', 'deleted whole', 'deleted erased']),
  );
});

test('a newer export adds no public comment to a thread that it hides, and names what is public here already', async () => {
  const steps = await stepsOnNewSite();
  const older = await exported();
  ok(await steps.comment(0));
  ok(await steps.deleteThread(0));
  const file = await exported();
  await startOver({ isUsed: true });
  await imported(older);
  const { status, warnings } = await imported(file);
  expect(status).toMatchObject({ visible: 0, deleted: 1 });
  expect(warnings).toContainEqual(expect.stringMatching(/hidden in the export is public here.*: \/posts\/2\.$/));
});

test('a held post has no page for readers, until a newer export brings comments on it', async () => {
  const steps = await stepsOnNewSite();
  ok(await steps.heldPost(0));
  const older = await exported();
  ok(await judge(await addMember('Mo', 'moderator'), { postIds: [2] }, 'approve'));
  ok(await steps.comment(1));
  const newer = await exported();
  await startOver({ isUsed: true });
  await imported(older);
  expect(await loadPostDetails(null, 3)).toBeUndefined();
  await imported(newer);
  expect([(await loadPostDetails(null, 3))?.title, await findFaults()]).toEqual(['[hidden]', []]);
});

test('what waited for a moderator can be approved, and what was deleted is erased in time', async () => {
  const steps = await stepsOnNewSite();
  ok(await steps.ownComment(0));
  ok(await steps.holdByEdit(0));
  ok(await steps.post(0));
  ok(await steps.comment(1));
  ok(await steps.deleteThread(1));
  const file = await exported();
  await startOver({ isUsed: true });
  await imported(file);
  expect(await publicOf(file)).toEqual([]);

  ok(await judge(await addMember('Mo', 'moderator'), { postIds: [2], commentIds: [2] }, 'approve'));
  vi.setSystemTime(Date.now() + 31 * DAY);
  await cleanUp().finally(() => vi.useRealTimers());
  const stored = JSON.stringify([await storedPosts(), await storedComments()]);
  expect(await publicOf(file)).toEqual(['listed mark1x', 'mark1x', 'mark3x', 'mark4x', 'mark5x']);
  expect([...new Set(stored.match(MARK))].sort()).toEqual(['mark1x', 'mark4x', 'mark5x']);
});
