import { expect, test } from 'vitest';
import { renderIfHtml } from './with-html';

test.each(['*plain*', 'a List<T> and 1 < 2', '`<b>`', '```\n<div>\n```', '<https://example.com>'])(
  '%s needs no HTML',
  (source) => expect(renderIfHtml(source)).toBeUndefined(),
);

test('Markdown around HTML is rendered, and a tag that HTML does not have stays text', () => {
  expect(renderIfHtml('*a* <sub>b</sub>\nList<T>')).toBe('<p><em>a</em> <sub>b</sub><br>\nList&lt;T&gt;</p>\n');
});

test('a source that would expand without bounds is left to the renderer that shows it as text', () => {
  expect(
    renderIfHtml(`<b>x</b> ${'[a] '.repeat(20_000)}\n\n[a]: https://example.com/${'a'.repeat(20_000)}`),
  ).toBeUndefined();
});
