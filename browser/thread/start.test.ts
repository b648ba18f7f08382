// A thread with all its wording replaced, and a fake server.
import { expect, test } from 'vitest';
import { heldFetch, markup, page, REPLY_FORM, threadPage, update, view } from '@/test/thread-markup';
import { openWindow } from '@/test/window';

const MORE = { more: { kind: 'replies', count: 1, href: '/comments/4' } };

function open({ stored = {}, hasTemplate = true } = {}) {
  const { fetch, requests } = heldFetch();
  const html = threadPage([view(1, [view(2), view(3, [], {}, { isNew: true })]), view(4, [], MORE)], { hasTemplate });
  const opened = openWindow(html, undefined, { fetch });
  const { window } = opened;
  for (const [key, value] of Object.entries(stored)) window.localStorage.setItem(key, value);
  opened.run('main');
  return {
    ...opened,
    requests,
    request: async (index: number) => (
      await expect.poll(() => requests.length, OFTEN).toBe(index + 1),
      requests[index]
    ),
    focused: () => window.document.activeElement,
    key: (key: string) =>
      window.document.activeElement.dispatchEvent(new window.KeyboardEvent('keydown', { key, bubbles: true })),
  };
}

const OFTEN = { interval: 5 };
const soon = (value: () => unknown) => expect.poll(value, OFTEN);

test('a vote is pressed at once, and its score is the server’s', async () => {
  const { one, request } = open();
  one('#c2 .up').click();
  expect([one('#c2 .up').ariaPressed, one('#c2 .s')]).toEqual(['true', null]);
  const { url, values, answer } = await request(0);
  expect([url, values.up]).toEqual(['/vote', '2']);
  answer({ location: '/', update: update({ comments: [{ html: markup(view(2, [], {}, { score: 12, vote: 1 })) }] }) });
  await soon(() => one('#c2 .s')?.textContent).toBe('12 points');
  expect(one('#c2 .up').name).toBe('unvote');
});

test('a refused vote is taken back, with the server’s reason below its comment', async () => {
  const { one, request } = open();
  one('#c2 .down').click();
  (await request(0)).answer({ messageHtml: '<p class="error">Not now</p>' });
  await soon(() => one('#c2 .down').ariaPressed).toBe('false');
  expect(one('#c2 footer + .error').textContent).toBe('Not now');
});

test('requests go one at a time, and each says what the page shows by then', async () => {
  const { one, request, requests, focused } = open();
  one('#c4 .more').click();
  one('#c1 .up').click();
  const first = await request(0);
  expect([first.url, JSON.parse(first.values.outline).expand, requests.length]).toEqual(['/update', 4, 1]);
  first.answer({ update: update({ comments: [{ html: markup(view(4)) }, { html: markup(view(5)), parentId: 4 }] }) });
  expect(JSON.parse((await request(1)).values.outline).comments).toMatch(/,5\./);
  expect([one('.more'), focused().id]).toEqual([null, 'c5']);
});

test('without a form in the page, a link’s form is fetched from its own page, and opened and sent in place', async () => {
  const { one, request, focused } = open({ hasTemplate: false });
  one('#c2 [data-form=reply]').click();
  const fetched = await request(0);
  fetched.answer(page(REPLY_FORM));
  await soon(() => focused().matches('#c2 .panel textarea')).toBe(true);
  expect([fetched.url, one('#c2 label').control]).toEqual(['http://thicket.test/comments/2/reply', focused()]);
  focused().value = 'A reply';
  one('#c2 .panel button').click();
  const sent = await request(1);
  expect([sent.url, sent.values.body]).toEqual(['/reply', 'A reply']);
  sent.answer({ location: '/', commentId: 5, update: update({ comments: [{ html: markup(view(5)), parentId: 2 }] }) });
  await soon(() => focused().id).toBe('c5');
  expect(one('.panel')).toBe(null);
});

test('a page that says why it has no form gives its reason in place', async () => {
  const { one, request } = open();
  one('#c2 [data-form=edit]').click();
  (await request(0)).answer(page('<h1>Not allowed</h1><p data-problem>It is <b>too late</b></p>'));
  await soon(() => one('#c2 [role=alert]')?.innerHTML).toBe('It is too late');
});

test('the member’s own drafts open again, unless they were cancelled', async () => {
  const drafts = { 'draft:7:reply:2': 'Mine', 'draft:8:reply:3': 'Another’s', 'draft:7:reply:4': 'Cancelled' };
  const entries = Object.entries({ ...drafts, 'set-aside:4': '1' }).map(([key, text]) => [`thicket:${key}`, text]);
  const { all, one } = open({ stored: Object.fromEntries(entries) });
  await soon(() => all('textarea').map(({ value }) => value)).toEqual(['Mine']);
  expect(one('#c2 [name=parentId]').value).toBe('2');
});

test('folds are restored and remembered', async () => {
  const { one, window } = open({ stored: { 'thicket:collapsed:1': '2,99' } });
  expect([one('#c1 > details').open, one('#c2 > details').open]).toEqual([true, false]);
  one('#c4 > details').open = false;
  one('#c2 > details').open = true;
  await soon(() => window.localStorage.getItem('thicket:collapsed:1')).toBe('99,4');
});

test('keys move past folded replies, find the next new comment inside a fold, and reply', async () => {
  const { key, focused, window } = open();
  window.Element.prototype.getBoundingClientRect = () => ({ top: 10, bottom: 20, left: 0, width: 100 });
  const visited = [...'jjpcjkn'].map((name) => (key(name), focused().id));
  expect(visited).toEqual(['c1', 'c2', 'c1', 'c1', 'c4', 'c1', 'c3']);
  key('r');
  await soon(() => focused().matches('#c1 > details[open] #c3 textarea')).toBe(true);
  key('j');
  expect(focused().localName).toBe('textarea');
});
