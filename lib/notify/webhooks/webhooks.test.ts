import { Webhook } from 'standardwebhooks';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { transaction } from '@/db/engine/connection';
import { comments } from '@/db/schema';
import { later, whileAYearAhead } from '@/test/clock';
import { startReceiver } from '@/test/receiver';
import { BUSH, seedMany, seedPost, setSettings } from '@/test/seed';
import { addMember, ok, refusal, withEmptySite } from '@/test/site';
import { deliverWebhooks } from '@/test/webhooks';
import { deleteComment } from '@/lib/comments/delete';
import { postComment } from '@/lib/comments/reply';
import { PSEUDO_LANGUAGE, pseudoText } from '@/lib/core/language/pseudo';
import { inLanguage } from '@/lib/core/language/scope';
import { flagComment, flagPost } from '@/lib/moderation/flag';
import { judge } from '@/lib/moderation/judge';
import { deletePost } from '@/lib/posts/delete';
import { createPost } from '@/lib/posts/write';
import { config, setConfig } from '@/lib/core/config/config';
import { DAY, MINUTE } from '@/lib/core/runtime/time';
import { isPublicIp } from './destination';
import { formatFor } from './formats';
import { addWebhook, loadWebhooks, resumeWebhook, testWebhook } from './manage';

withEmptySite({ THICKET_PRIVATE_WEBHOOKS: 'on' });
let receiver, admin, ann, postId;

beforeEach(async () => {
  [receiver, admin, ann] = [await startReceiver(), await addMember('Boss', 'admin'), await addMember('Ann')];
  postId = await seedPost(ann);
});
afterEach(() => {
  vi.useRealTimers();
  receiver.stop();
});

const add = async (more = {}) => ok(await addWebhook(admin, { url: receiver.url, ...more }));
const comment = async (body = 'Hello') => ok(await postComment(ann, { postId, body })).id;
async function delivered() {
  await deliverWebhooks();
  return receiver.received.splice(0).map(({ body }) => JSON.parse(body));
}

test('comments and posts are told of when they are held, created, flagged and removed, and drafts never', async () => {
  await add();
  await setSettings({ premoderation: 'all' });
  const [id, post] = [await comment(), ok(await createPost(ann, { title: 'New', body: 'Text' }))];
  ok(await deletePost(ann, ok(await createPost(ann, { title: 'Draft', body: '', isDraft: true }))));
  expect(await delivered()).toMatchObject([
    { type: 'comment.held', data: { id, body: 'Hello', status: 'pending', author: { name: 'Ann', guest: false } } },
    { type: 'post.held', data: { id: post, holdReason: 'Every post is pre-moderated' } },
  ]);
  ok(await judge(admin, { commentIds: [id], postIds: [post] }, 'approve'));
  ok(await flagComment(admin, id, 'Why'));
  ok(await flagPost(admin, post, 'Why'));
  ok(await judge(admin, { commentIds: [id], postIds: [post] }, 'spam'));
  const events = await delivered();
  expect(events.map(({ type }) => type)).toEqual(
    ['created', 'flagged', 'removed'].flatMap((change) => [`comment.${change}`, `post.${change}`]),
  );
  expect(JSON.stringify(events)).not.toMatch(/Hello|Text|Ann/);
});

test('a removed subtree is one event, and a webhook gets only the events that it chose', async () => {
  await add({ events: ['comment.removed'] });
  const [root] = await seedMany(postId, 1_200, BUSH);
  await comment();
  ok(await deleteComment(admin, root, { scope: 'subtree' }));
  expect((await delivered()).map(({ data }) => [data.id, data.count, data.ids.length])).toEqual([[root, 1_200, 1_000]]);
});

test('a failed event is sent again with its id and a valid signature, once by two senders, and given up in the end', async () => {
  const { secret } = await add();
  receiver.answer = (response) => response.writeHead(503).end();
  await comment();
  await Promise.all([deliverWebhooks(), deliverWebhooks()]);
  expect(ok(await loadWebhooks(admin))).toMatchObject([{ waiting: 1, lastError: 'The receiver answered 503.' }]);
  vi.setSystemTime(Date.now() + MINUTE);
  await deliverWebhooks();
  const [first, second] = receiver.received;
  expect([receiver.received.length, second.headers['webhook-id']]).toEqual([2, first.headers['webhook-id']]);
  expect(new Webhook(secret).verify(second.body, second.headers)).toEqual(JSON.parse(first.body));
  vi.setSystemTime(Date.now() + 3 * DAY);
  await deliverWebhooks();
  expect(receiver.received).toHaveLength(2);
});

test('an event that was queued while the clock was ahead is sent, and given up after the usual time', async () => {
  await add();
  receiver.answer = (response) => response.writeHead(500).end();
  await whileAYearAhead(comment);
  expect(await delivered()).toHaveLength(1);
  later(3 * DAY);
  expect(await delivered()).toEqual([]);
});

const answerWith = (status: number, headers = {}) =>
  (receiver.answer = (response) => response.writeHead(status, headers).end());
const deliveredTexts = async () => (await delivered()).map(({ data }) => data.body);

test.each([
  [429, '600', 10 * MINUTE],
  [503, '600', 10 * MINUTE],
  [429, 'Tue, 01 Jan 2030 00:10:00 GMT', 10 * MINUTE],
  [503, 'Tuesday, 01-Jan-30 00:10:00 GMT', 10 * MINUTE],
  [503, 'Tue Jan  1 00:10:00 2030', 10 * MINUTE],
  [429, '99999999999999999999', DAY],
  [429, '0', 5_000],
  [429, 'soon', 5_000],
  [429, undefined, 5_000],
])('%i with Retry-After %s pauses the whole webhook, and its events keep their order', async (status, value, ms) => {
  vi.setSystemTime('2030-01-01T00:00:00Z');
  await add();
  answerWith(status, value && { 'retry-after': value });
  for (const body of ['One', 'Two']) await comment(body);
  expect(await deliveredTexts()).toEqual(['One']);
  answerWith(200);
  later(ms - 1);
  await comment('Three');
  expect(await delivered()).toEqual([]);
  expect(ok(await loadWebhooks(admin))).toMatchObject([{ waiting: 3, pausedUntil: Date.now() + 1 }]);
  later(1);
  expect(await deliveredTexts()).toEqual(['One', 'Two', 'Three']);
  expect(ok(await loadWebhooks(admin))).toMatchObject([{ waiting: 0, pausedUntil: null }]);
});

test('the pause doubles while the receiver answers 429, and an admin can end it', async () => {
  const { id } = await add();
  answerWith(429);
  for (const body of ['One', 'Two']) await comment(body);
  const sent = [];
  for (let step = 0; step < 4; step++) {
    sent.push(await deliveredTexts());
    later(5_000);
  }
  expect(sent).toEqual([['One'], ['One'], [], ['One']]);
  answerWith(200);
  ok(await resumeWebhook(admin, id));
  expect(await deliveredTexts()).toEqual(['One', 'Two']);
});

test('an event that the receiver refuses holds up no other', async () => {
  await add();
  answerWith(400);
  for (const body of ['One', 'Two']) await comment(body);
  expect([await deliveredTexts(), await deliveredTexts()]).toEqual([['One'], ['Two']]);
});

test('a pause that began while the clock was ahead ends for good', async () => {
  await add();
  answerWith(429, { 'retry-after': '600' });
  await whileAYearAhead(() => comment('One').then(delivered));
  answerWith(200);
  expect(await deliveredTexts()).toEqual(['One']);
  expect(await whileAYearAhead(() => comment('Two').then(deliveredTexts))).toEqual(['Two']);
});

test('410 switches a webhook off, and its events wait until an admin switches it on', async () => {
  vi.setSystemTime(Date.now());
  const [{ id }, disabledAt] = [await add(), Date.now()];
  answerWith(410);
  await comment('One');
  await delivered();
  answerWith(200);
  later(2 * DAY);
  await comment('Two');
  expect(await delivered()).toEqual([]);
  expect(ok(await loadWebhooks(admin))).toMatchObject([{ waiting: 2, disabledAt }]);
  expect(await resumeWebhook(admin, id + 1)).toEqual(refusal('not-found'));
  expect(ok(await resumeWebhook(admin, id))).toMatchObject({ disabledAt: null });
  expect(await deliveredTexts()).toEqual(['One', 'Two']);
});

test('payloads, chat texts and stored causes are English in any language, and the outcome of a test is not', async () => {
  const { id } = await add();
  await add({ url: `${receiver.url}/2`, format: 'slack' });
  await setSettings({ language: PSEUDO_LANGUAGE, premoderation: 'all' });
  receiver.answer = (response) => response.writeHead(503).end();
  await inLanguage(PSEUDO_LANGUAGE, async () => {
    // Without its author, the comment needs the word for one who has no name.
    await comment();
    await transaction((tx) => tx.update(comments).set({ authorId: null, authorName: null }));
    const bodies = await delivered();
    expect(bodies.find(({ data }) => data).data).toMatchObject({
      author: { name: 'Anonymous' },
      holdReason: 'Every comment is pre-moderated',
    });
    expect(bodies.find(({ text }) => text).text).toMatch(/^Held comment by Anonymous on /);
    expect(ok(await loadWebhooks(admin))[0].lastError).toBe('The receiver answered 503.');
    expect(await testWebhook(admin, id)).toEqual(refusal('unavailable', pseudoText('The receiver answered 503.')));
  });
});

test('only an admin can send a test', async () => {
  const { id } = await add();
  expect(await testWebhook(await addMember('Mod', 'moderator'), id)).toEqual(refusal('forbidden'));
  expect(receiver.received).toEqual([]);
});

test('a redirect is not followed', async () => {
  receiver.answer = (response) => response.writeHead(307, { location: '/elsewhere' }).end();
  expect(await testWebhook(admin, (await add()).id)).toEqual(refusal('unavailable', 'Redirects are not followed'));
  expect(receiver.received.map(({ url }) => url)).toEqual(['/']);
});

test('unless the operator allows it, loopback is refused when it is added and when its name is looked up', async () => {
  const { id } = await add({ url: receiver.url.replace('127.0.0.1', 'localhost') });
  ok(await testWebhook(admin, id));
  setConfig({ ...config(), THICKET_PRIVATE_WEBHOOKS: false });
  expect(await testWebhook(admin, id)).toEqual(refusal('unavailable', 'private network'));
  for (const url of ['http://2130706433/', 'http://[::ffff:127.0.0.1]/', 'http://localhost/', 'file:///etc/hosts']) {
    expect(await addWebhook(admin, { url }), url).toEqual(refusal('invalid'));
  }
  expect(receiver.received).toHaveLength(1);
});

test('only public IPs count as public', () => {
  const ips =
    '10.0.0.1 172.16.0.1 192.168.1.1 169.254.0.1 100.64.0.1 0.0.0.0 ::1 :: fd00::1 fe80::1 ::ffff:10.0.0.1 ::a00:1 64:ff9b::a00:1 2002:a00:1:: 1.2.3.4 2a00::1';
  expect(ips.split(' ').filter(isPublicIp)).toEqual(['1.2.3.4', '2a00::1']);
});

test('in Slack and Discord, a comment pings nobody, hides no link and fits', async () => {
  await add({ format: 'slack' });
  await add({ url: `${receiver.url}/2`, format: 'discord' });
  await comment(`<!channel> @everyone [a](https://example.com) ${'*'.repeat(3_000)}`);
  const bodies = await delivered();
  expect(bodies.find(({ text }) => text)).toMatchObject({
    mrkdwn: false,
    text: expect.stringContaining('&lt;!channel&gt;'),
  });
  const { content, allowed_mentions } = bodies.find((body) => body.content);
  expect([allowed_mentions, content.length < 2_000]).toEqual([{ parse: [] }, true]);
  expect(content).toContain('\\@everyone \\[a\\]');
  const urls = [
    'https://hooks.slack.com/services/a',
    'https://discord.com/api/webhooks/1/a',
    'https://notdiscord.com/',
  ];
  expect(urls.map((url) => formatFor(new URL(url)))).toEqual(['slack', 'discord', 'standard']);
});
