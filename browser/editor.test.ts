import { expect, test, vi } from 'vitest';
import { page, REPLY_FORM } from '@/test/thread-markup';
import { openWindow } from '@/test/window';

test.each([
  [{ ctrlKey: true }, 1],
  [{ metaKey: true }, 1],
  [{}, 0],
  [{ ctrlKey: true, isComposing: true }, 0],
  [{ metaKey: true, keyCode: 229 }, 0],
])('Enter with %o sends %i times', (keys, times) => {
  const { window, run, one } = openWindow(page(REPLY_FORM));
  run('editor');
  const submitted = vi.fn((event) => event.preventDefault());
  one('form').addEventListener('submit', submitted);
  one('textarea').dispatchEvent(new window.KeyboardEvent('keydown', { key: 'Enter', bubbles: true, ...keys }));
  expect(submitted).toHaveBeenCalledTimes(times);
});

test('a quotation follows what is typed, once', () => {
  const { run, one } = openWindow(page(REPLY_FORM));
  const [{ quote }, editor] = [run('editor'), one('textarea')];
  editor.value = 'So far\n';
  for (let times = 0; times < 2; times++) quote(editor, 'One\nTwo');
  expect(editor.value).toBe('So far\n\n> One\n> Two\n\n');
});
