import { expect, test } from 'vitest';
import { MAX_FORM_BYTES } from '@/lib/core/limits';
import { heldFetch, page, REPLY_FORM } from '@/test/thread-markup';
import { openWindow } from '@/test/window';

const DRAFT = 'thicket:draft:7:reply:';

function typed(text: string, form = REPLY_FORM) {
  const { fetch, requests } = heldFetch();
  const opened = openWindow(page(form), undefined, { fetch });
  opened.run('main');
  const editor = opened.one('textarea');
  editor.value = text;
  editor.dispatchEvent(new opened.window.Event('input', { bubbles: true }));
  const isIdle = () => expect.poll(() => opened.one('form').ariaBusy, { interval: 5 }).toBe(null);
  return { ...opened, requests, editor, isIdle, send: () => opened.one('button').click() };
}

test('a second press sends nothing, and a refusal is tied to its field with the text and its draft kept', async () => {
  const { send, requests, editor, isIdle, window } = typed('My text');
  send();
  send();
  expect([requests.length, editor.readOnly]).toEqual([1, true]);
  requests[0].answer({ messageHtml: '<p role="alert" tabindex="-1">Too short</p>', invalidField: 'body' });
  await isIdle();
  const message = window.document.getElementById(editor.getAttribute('aria-describedby'));
  expect([message.textContent, window.document.activeElement, editor.ariaInvalid]).toEqual([
    'Too short',
    message,
    'true',
  ]);
  expect([editor.value, editor.readOnly, window.localStorage.getItem(DRAFT)]).toEqual(['My text', false, 'My text']);

  send();
  requests[1].answer({ previewHtml: '<em>Mine</em>' });
  await isIdle();
  expect([message.isConnected, editor.ariaInvalid, window.document.querySelector('[data-preview]').innerHTML]).toEqual([
    false,
    null,
    '<em>Mine</em>',
  ]);
});

test.each([
  ['a lost connection', ({ fail }) => fail(new TypeError('Failed to fetch')), 'No answer'],
  ['a proxy’s error page', ({ answer }) => answer('<h1>502 Bad Gateway</h1>'), 'No answer'],
  ['a guard’s refusal', ({ answer }) => answer({ problem: 'Not <b>now</b>' }), 'Not <b>now</b>'],
])('%s shows a message, and the text stays', async (_, respond, message) => {
  const { send, requests, editor, isIdle, one } = typed('My text');
  send();
  respond(requests[0]);
  await isIdle();
  expect([one('[role=alert]').textContent, editor.value]).toEqual([message, 'My text']);
});

test('a text past the server’s limit is not sent', async () => {
  const { send, requests, isIdle, one } = typed('x'.repeat(MAX_FORM_BYTES + 1));
  send();
  await isIdle();
  expect([requests, one('[role=alert]').textContent]).toEqual([[], 'Too large']);
});

test('a draft holds a title that is typed, and not one that the form only carries', () => {
  const draftsWith = (type: string) => {
    const { window, one } = typed('Text', REPLY_FORM.replace('<label', `<input type="${type}" name="title"><label`));
    one('[name=title]').value = 'Title';
    one('textarea').dispatchEvent(new window.Event('input', { bubbles: true }));
    return Object.values(window.localStorage);
  };
  expect([draftsWith('text'), draftsWith('hidden')]).toEqual([['Text', 'Title'], ['Text']]);
});

test('a press while a preview loads sends the text at once, and the late preview changes nothing', async () => {
  const { send, requests, editor, isIdle, one } = typed(
    'My text',
    REPLY_FORM.replace('</button>', '</button><button name="preview" value="1"></button>'),
  );
  one('[name=preview]').click();
  send();
  send();
  expect(requests.map(({ values }) => values.preview)).toEqual(['1', undefined]);
  requests[0].answer({ previewHtml: '<em>Late</em>' });
  requests[1].answer({ messageHtml: '<p role="alert">Too short</p>' });
  await isIdle();
  expect([one('[role=alert]').textContent, one('[data-preview]').innerHTML, editor.value]).toEqual([
    'Too short',
    '',
    'My text',
  ]);
});
