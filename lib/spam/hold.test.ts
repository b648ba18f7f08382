import { expect, test } from 'vitest';
import { reader } from '@/db/engine/connection';
import { countOf, rowOf, seedComment, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, withEmptySite } from '@/test/site';
import { prepareComment } from '../text/content';
import { loadCommentDetails, loadHistory } from '../comments/details';
import { editComment } from '../comments/edit';
import { loadPublicComments } from '../comments/list';
import { postComment } from '../comments/reply';
import { search } from '../search/search';
import { loadSettings } from '../core/settings/settings';
import { DAY } from '../core/runtime/time';
import { holdReason } from './hold';
import { judge } from '../moderation/judge';
import { loadQueue } from '../moderation/review';

withEmptySite();

const links = (total: number) => Array.from({ length: total }, (_, index) => `https://example.com/${index}`).join(' ');

async function reasonFor(member, body: string, honeypot?: string) {
  const { id, isPending } = ok(await postComment(member, { postId: await seedPost(), body, honeypot }));
  return isPending ? (await rowOf(id)).holdReason : null;
}

test('a new member is held from the fourth link, and an established one is not', async () => {
  const [fresh, veteran] = [
    await addMember('Fresh'),
    await addMember('Veteran', 'member', { createdAt: Date.now() - 9 * DAY }),
  ];
  await seedComment(await seedPost(), null, veteran, 'an earlier comment');
  expect([
    await reasonFor(fresh, links(3)),
    await reasonFor(fresh, links(4)),
    await reasonFor(veteran, links(9)),
  ]).toEqual([null, '4 links from a new member', null]);
});

test('the honeypot, repeated text and held words each hold a comment, but not a moderator’s', async () => {
  await setSettings({ heldWords: ['Cheap pills', '赌场'] });
  const ann = await addMember('Ann');
  expect(await reasonFor(ann, 'hello', 'https://example.com')).toContain('people do not see');
  const long = 'The same long sentence, pasted into many threads.';
  expect([await reasonFor(ann, long), await reasonFor(ann, long)]).toEqual([null, expect.stringContaining('Repeats')]);
  expect([
    await reasonFor(ann, 'Thanks!'),
    await reasonFor(ann, 'Thanks!'),
    await reasonFor(ann, 'cheap pillsbury'),
  ]).toEqual([null, null, null]);
  for (const body of ['CHÉAP p**ill**s', '[x](https://cheap-pills.example)', '欢迎来赌场玩'])
    expect(await reasonFor(ann, body)).toContain('Contains');
  expect(await reasonFor(await addMember('Mod', 'moderator'), 'cheap pills')).toBeNull();
});

test('pre-moderation of first comments ends with the first approval', async () => {
  await setSettings({ premoderation: 'first' });
  const [ann, moderator] = [await addMember('Ann'), await addMember('Mod', 'moderator')];
  expect([await reasonFor(ann, 'one'), await reasonFor(ann, 'two')]).not.toContain(null);
  ok(await judge(moderator, { commentIds: [ok(await loadQueue(moderator, 1)).items[0].card.id] }, 'approve'));
  expect(await reasonFor(ann, 'three')).toBeNull();
});

test('an edit goes through the same checks, and the held text reaches no list, count, search or history', async () => {
  await setSettings({ heldWords: ['casino'] });
  const [ann, moderator, postId] = [await addMember('Ann'), await addMember('Mod', 'moderator'), await seedPost()];
  const id = await seedComment(postId, null, ann, 'harmless');
  expect((await loadPublicComments({ authorId: ann.id }, 1)).items).toHaveLength(1);
  expect(ok(await editComment(ann, id, { body: 'casino', revision: 0 })).isPending).toBe(true);
  const seen = [
    await countOf(postId),
    (await search('casino', 1)).items,
    (await loadPublicComments({ authorId: ann.id }, 1)).items,
  ];
  expect([...seen, await loadCommentDetails(null, id)]).toEqual([0, [], [], undefined]);

  expect(ok(await editComment(ann, id, { body: 'harmless again', revision: 1 })).isPending).toBe(true);
  ok(await judge(moderator, { commentIds: [id] }, 'approve'));
  expect((await loadHistory(null, id, 1)).items.map(({ html }) => html)).toEqual(['<p>harmless</p>']);
});

test('the source’s words are folded ahead only for a site with held words, and never for a preview', async () => {
  const [writer, body] = [await addMember('Writer'), '[Look](https://example.com/casino)'];
  const early = await prepareComment(writer, body);
  await setSettings({ heldWords: ['casino'] });
  const [previewed, sent] = [
    await prepareComment(writer, body, { isPreview: true }),
    await prepareComment(writer, body),
  ];
  expect([early, previewed, sent].map(({ sourceWords }) => sourceWords)).toEqual([
    undefined,
    undefined,
    'look https example com casino',
  ]);
  const suspect = { kind: 'comment', ...early, isRepeated: false } as const;
  expect(await holdReason(reader(), writer, await loadSettings(), suspect)).toBe('Contains “casino”');
});
