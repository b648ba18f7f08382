import { beforeEach, expect, test } from 'vitest';
import { rowOf, seedComment, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, reloaded, withEmptySite } from '@/test/site';
import { changeName } from '@/lib/auth/change-account';
import { editComment } from '@/lib/comments/edit';
import { postComment } from '@/lib/comments/reply';
import { judge } from '@/lib/moderation/judge';
import { deletePost } from '@/lib/posts/delete';
import { createPost, editPost } from '@/lib/posts/write';
import { postFeed } from '@/lib/site/feeds';
import { publicUrl } from '@/lib/core/config/config';
import { unreadCount } from '@/lib/accounts/inbox';
import { mentionableNames } from '@/lib/comments/mentionable';

withEmptySite();

let ann, bob, postId;
beforeEach(async () => {
  [ann, bob] = [await addMember('Ann'), await addMember('Bob')];
  postId = await seedPost();
});

test('a mention tells the member that it names, and nobody else', async () => {
  await setSettings({ commentsPerMinute: 100 });
  const members = [];
  for (const name of ['小林', '小', '민수', '_kit_', 'kit', 'dana', 'social', "O'Hara"])
    members.push(await addMember(name));
  const cases = {
    ...{ '谢谢@小林 的回复': '小林', '@小林你好': '小林', '＠小林': '小林', '@민수님': '민수', '@kit你好': 'kit' },
    ...{
      'ping @_kit_': '_kit_',
      '@O’Hara': "O'Hara",
      '_thanks @kit_': 'kit',
      '**@KIT**, hi': 'kit',
      '@kit_two': '',
      '\\@kit': '',
    },
    ...{ '@dana@social.example': '', '@dana.b@social.example': '', '小林@social.example': '', 'example.com/@dana': '' },
    ...{
      '[@dana](https://example.com)': '',
      '> > a\n>\n> @dana': '',
      [`\`\`\`\n${'@x '.repeat(99)}\n\`\`\`\n@dana`]: 'dana',
    },
  };
  for (const [body, name] of Object.entries(cases)) {
    const before = await Promise.all(members.map(unreadCount));
    ok(await postComment(bob, { postId, body }));
    const after = await Promise.all(members.map(unreadCount));
    expect(
      members
        .filter((_, index) => after[index] > before[index])
        .map((member) => member.name)
        .join(),
      body,
    ).toBe(name);
  }
});

test('a mention still leads to its member after a rename and an edit, though another has taken the name', async () => {
  const { id } = ok(await postComment(bob, { postId, body: 'Thanks @ann' }));
  ok(await changeName(ann, 'Anna'));
  const successor = await addMember('Ann', 'member', { email: 'other@example.com' });
  ok(await editComment(bob, id, { body: 'Many thanks @ann', revision: 0 }));
  expect((await rowOf(id)).html).toBe(`<p>Many thanks <a href="/members/${ann.id}" class="mention">@ann</a></p>`);
  expect(await unreadCount(successor)).toBe(0);
});

test('mentions and footnotes do not count as a new member’s links', async () => {
  expect(ok(await postComment(bob, { postId, body: '@Ann @Ann @Ann @Bob[^1]\n\n[^1]: A note' })).isPending).toBe(false);
});

test('a mention in a post tells its member once, while readers can see the post', async () => {
  const post = { title: 'A sample', body: 'For @Ann' };
  const id = ok(await createPost(bob, { ...post, isDraft: true }));
  await setSettings({ premoderation: 'all' });
  ok(await editPost(bob, id, { ...post, revision: 0 }));
  expect(await unreadCount(ann)).toBe(0);
  const mod = await addMember('Mod', 'moderator');
  ok(await judge(mod, { postIds: [id] }, 'approve'));
  await setSettings({ premoderation: 'off' });
  ok(await editPost(bob, id, { ...post, body: 'For @Ann and @Mod', revision: 1 }));
  ok(await createPost(bob, { title: 'Another', body: '@Mod' }));
  expect([await unreadCount(ann), await unreadCount(mod)]).toEqual([1, 2]);
  ok(await deletePost(bob, id, {}));
  expect(await unreadCount(ann)).toBe(0);
});

test('a feed has no relative link', async () => {
  const { id } = ok(await postComment(bob, { postId, body: '@Ann [a](/about?a=1&b=2) [b](#top) `href="/x"`' }));
  const links = [...(await postFeed(postId)).matchAll(/<a href="(.*?)"/g)].map(([, href]) => href);
  expect(links).toEqual([`/members/${ann.id}`, '/about?a=1&amp;b=2', `/comments/${id}#top`].map(publicUrl));
});

test('completion offers the thread’s people first, and the other members only to a member', async () => {
  const [lee, andy, held] = [await addMember('Lee Anders'), await addMember('Andy'), await addMember('Angus')];
  const thread = await seedPost(andy);
  const commentId = await seedComment(thread, null, lee, 'A sample');
  await seedComment(thread, null, held, 'Held', { status: 'pending' });
  await seedComment(thread, null, 'Andrea', 'Imported');
  expect(await mentionableNames(bob, 'AN', { postId: thread })).toEqual(['Andy', 'Lee Anders', 'Ann', 'Angus']);
  expect(await mentionableNames(await reloaded(andy), '', { commentId })).toEqual(['Lee Anders']);
  expect(await mentionableNames(null, 'an', { postId: thread })).toEqual(['Andy', 'Lee Anders']);
  expect(await mentionableNames(bob, '%', { postId: thread })).toEqual([]);
  expect(await mentionableNames(bob, '', { postId: await seedPost(andy, { status: 'draft' }) })).toEqual([]);
});
