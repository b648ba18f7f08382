import { expect, test } from 'vitest';
import { markup, threadPage, update, view } from '@/test/thread-markup';
import { openWindow } from '@/test/window';

function open() {
  const page = openWindow(threadPage([view(1, [view(2), view(3)]), view(4)]));
  const tree = () => page.all('.c').map((comment) => `${comment.parentElement.closest('[id]').id}>${comment.id}`);
  return { ...page, ...page.run('thread/apply'), tree };
}

test('the outline names each comment in reading order with its digest, and passes the state on unread', () => {
  const { outlineOfPage, one } = open();
  const comments = [1, 2, 3, 4].map((id) => `${id}.${one(`#c${id}`).dataset.digest}`).join();
  expect(outlineOfPage()).toEqual({ state: 'the state', comments });
  expect(comments).toMatch(/^1\.[\w-]{4},2\./);
});

test('new comments go where the server says, and one whose parent is not on the page is left out', () => {
  const { applyUpdate, tree } = open();
  const at = (id: number, parentId?: number, afterId?: number) => ({ html: markup(view(id)), parentId, afterId });
  const added = applyUpdate(update({ comments: [at(5), at(6, 1, 2), at(7, 6), at(8, 4), at(9, 99)] }));
  expect(tree()).toEqual(['thread>c5', 'thread>c1', 'c1>c2', 'c1>c6', 'c6>c7', 'c1>c3', 'thread>c4', 'c4>c8']);
  expect(added.map(({ id }) => id)).toEqual(['c5', 'c6', 'c7', 'c8']);
});

test('a changed comment keeps its replies, its fold and the keyboard’s place, and takes its counts from the server', () => {
  const { applyUpdate, tree, one, window } = open();
  const [before, reply] = [tree(), one('#c2')];
  one('#c1 > details').open = false;
  one('#c1 .down').focus();
  const html = markup(view(1, [], { replyCount: 41 }, { score: -7, vote: -1 }));
  expect(applyUpdate(update({ comments: [{ html }], slots: { count: '42 comments', absent: 'x' } }))).toEqual([]);
  expect([tree(), one('#c2') === reply, one('#c1 > details').open]).toEqual([before, true, false]);
  expect([one('#c1 .s').textContent, one('#c1 .n').textContent]).toEqual(['-7 points', '41 replies hidden']);
  expect(window.document.activeElement.matches('#c1 > details > footer > .down[aria-pressed=true]')).toBe(true);
  expect([one('#comments').textContent, one('#thread').dataset.revision]).toEqual(['42 comments', '0.2']);
});

test('a comment loses its text as a placeholder, and has it back in its place when restored', () => {
  const { applyUpdate, one, all } = open();
  applyUpdate(update({ comments: [{ html: markup(view(1, [], { text: undefined, placeholder: 'deleted' })) }] }));
  expect([one('#c1').className, one('#c1 > details > .b')]).toEqual(['c gone', null]);
  applyUpdate(update({ comments: [{ html: markup(view(1)) }] }));
  const parts = all('#c1 > details > *').map(({ localName }) => localName);
  expect([one('#c1').className, parts]).toEqual(['c', ['summary', 'div', 'footer', 'article', 'article']]);
});

test('a removed subtree goes, but not an editor that is open in it', () => {
  const { applyUpdate, tree, one } = open();
  one('#c3 footer').insertAdjacentHTML('afterend', '<div class="panel reply"><textarea></textarea></div>');
  one('textarea').value = 'Half a thought';
  applyUpdate(update({ removed: [1, 2, 3] }));
  expect([tree(), one('#thread > .panel textarea').value]).toEqual([['thread>c4'], 'Half a thought']);
});
