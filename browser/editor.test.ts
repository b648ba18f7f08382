import { expect, test, vi } from 'vitest';
import { renderMarkdown } from '@/lib/text/markdown/render';
import { page, REPLY_FORM } from '@/test/thread-markup';
import { openWindow } from '@/test/window';
import { FORMATS, nextItem } from './editor/formats';

test.each([
  [{ ctrlKey: true }, 1],
  [{ metaKey: true }, 1],
  [{}, 0],
  [{ ctrlKey: true, isComposing: true }, 0],
  [{ metaKey: true, keyCode: 229 }, 0],
])('Enter with %o sends %i times', (keys, times) => {
  const { window, run, one } = openWindow(page(REPLY_FORM.replace('data-editor', 'data-editor data-mentions')));
  run('editor');
  one('textarea').focus();
  const submitted = vi.fn((event) => event.preventDefault());
  one('form').addEventListener('submit', submitted);
  one('textarea').dispatchEvent(new window.KeyboardEvent('keydown', { key: 'Enter', bubbles: true, ...keys }));
  expect(submitted).toHaveBeenCalledTimes(times);
});

/** ‹ and › mark the selection, before and after. */
function formatted(format, marked: string) {
  const value = marked.replace(/[‹›]/g, '');
  const change = format({ value, selectionStart: marked.indexOf('‹'), selectionEnd: marked.indexOf('›') - 1 });
  if (!change) return undefined;
  const { start, end, text, select: [from, to] = [text.length, text.length] } = change;
  const after = value.slice(0, start) + text + value.slice(end);
  return `${after.slice(0, start + from)}‹${after.slice(start + from, start + to)}›${after.slice(start + to)}`;
}

test.each([
  ['bold', 'a ‹word ›b', 'a **‹word›** b'],
  ['bold', 'a **‹word›**', 'a ‹word›'],
  ['italic', '**‹word›**', '***‹word›***'],
  ['italic', '***‹word›***', '**‹word›**'],
  ['bold', 'a ‹›', 'a **‹›**'],
  ['bold', '**word‹›**', '**word**‹›'],
  ['italic', '**word‹›**', '**word*‹›***'],
  ['bold', '‹**word**›', '‹word›'],
  ['bold', '‹- one\n\ntwo›', '‹- **one**\n\n**two**›'],
  ['numbers', '‹- a\n\n- b›', '‹1. a\n\n2. b›'],
  ['link', '‹word›', '[word](‹url›)'],
  ['link', '‹https://example.com›', '[‹›](https://example.com)'],
  ['code', '‹a›', '`‹a›`'],
  ['code', 'x\n‹a\n  b›', 'x\n\n```‹›\na\n  b\n```'],
  ['spoiler', '‹a›', '||‹a›||'],
  ['quote', 'o‹ne\ntwo\n›three', '‹> one\n> two›\n\nthree'],
  ['quote', '> one‹›', 'one‹›'],
  ['bullets', '‹›', '- ‹›'],
  ['numbers', '‹a\nb›', '‹1. a\n2. b›'],
])('%s turns %j into %j', (name, before, after) => {
  expect(formatted(FORMATS[name], before)).toBe(after);
});

test.each([
  ['- a‹›', '- a\n- ‹›'],
  ['  9. a‹›', '  9. a\n  10. ‹›'],
  ['- a\n- ‹›', '- a\n\n‹›'],
  ['- a‹›b', undefined],
  ['```\n- a‹›', undefined],
  ['2020. A year‹›', undefined],
])('Enter turns %j into %j', (before, after) => {
  expect(formatted(nextItem, before)).toBe(after);
});

function threadShowing(source: string) {
  const { window, run, one } = openWindow(
    page(`<div class="b">${renderMarkdown(source, { maths: true })}</div>${REPLY_FORM}`),
  );
  const range = window.document.createRange();
  range.selectNodeContents(one('.b'));
  return { range, one, editor: one('textarea'), quote: () => run('editor').quote(one('textarea'), range) };
}

test.each([
  '```python\ndef __init__(self):\n    a*b*c\n\n\n    return "<b>"\n```',
  '````\n```\n````',
  'One\nTwo **bold** `a*b` [a link](https://example.com/a) https://example.com/a_b_',
  '\\*no emphasis\\* \\# 1 < 2',
  '- one\n- two\n  - below',
  '3. a\n4. b\n2024. c',
  '| a | b |\n|-|-|\n| | c \\| d |',
  '> earlier\n\nand ||hidden|| $x^2$',
  '1. step\n\n   ```\n   a\n     b\n   ```',
])('a quotation of %j shows what was selected', (source) => {
  const { editor, quote } = threadShowing(source);
  quote();
  const [shown, quoted] = [source.replace(/^/gm, '> '), editor.value].map((text) =>
    renderMarkdown(text, { maths: true }),
  );
  expect(quoted).toBe(shown);
});

test('a part of a code block is quoted as a code block, after what is typed, and once', () => {
  const { range, one, editor, quote } = threadShowing('```\nfirst\n  __init__\nlast\n```');
  range.setStart(one('code').firstChild, 6);
  range.setEnd(one('code').firstChild, 16);
  editor.value = 'So far\n';
  quote();
  quote();
  expect(editor.value).toBe('So far\n\n> ```\n>   __init__\n> ```\n\n');
});
