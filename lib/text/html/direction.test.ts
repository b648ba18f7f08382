import { expect, test } from 'vitest';
import { withDirections } from './direction';
import { renderMarkdown } from '../markdown/render';
import { sanitizeHtml } from './sanitize';

const shown = (source: string) =>
  withDirections(renderMarkdown(source, { maths: true, referents: { members: { 'Ann Lee': 1, سارة: 2 } } }));

/** The whole text's direction, and the start tags that were marked. */
function marksOf({ direction, html }: ReturnType<typeof withDirections>) {
  return [direction, ...(html.match(/<\w+( dir="\w+"| data-mixed)+/g) ?? [])];
}

test('a text in one direction gains no bytes', () => {
  for (const source of ['> Quoted\n\n- one\n- two', '> اقتباس\n\n- واحد\n- اثنان']) {
    expect(shown(source).html).toBe(renderMarkdown(source));
  }
});

test.each([
  '@ann هذا صحيح',
  '@Ann Lee هذا صحيح',
  '`--force` זה מסוכן',
  '$x$ هو المجهول',
  'https://example.com/a?b&c هذا صحيح',
  'www.example.com هذا صحيح',
  'ann@example.com هذا بريدي',
  '"هذا" & صحيح',
  '[هذا](https://example.com) ok',
  '||هذا سر||',
  '::: spoiler\nهذا سر\n:::',
  '```\nconst a\n```\n\nهذا صحيح',
  '\u200FReact هي مكتبة',
])('%j runs from right to left', (source) => {
  expect(marksOf(shown(source))).toEqual(['rtl']);
});

test.each(['@سارة is right', '`שלום` is a greeting', '٣ is a digit'])('%j runs from left to right', (source) => {
  expect(marksOf(shown(source))).toEqual(['ltr']);
});

test.each([
  ['> Quoted\n\n- واحد', ['ltr', '<ul dir="rtl"']],
  ['# عنوان\n\n> Quoted', ['rtl', '<blockquote dir="ltr"']],
  ['- Python\n- واحد\n- اثنان', ['rtl', '<li data-mixed']],
  ['One\nواحد', ['ltr', '<p data-mixed']],
  ['One\n\nTwo\n\n|اسم|\n|-|\n|قيمة|\n|Ann|', ['ltr', '<table dir="rtl"', '<td dir="ltr"']],
  ['One\n\n::: spoiler\nسر\n:::', ['ltr', '<details dir="rtl"']],
  ['One\n\n||سر|| نعم', ['ltr', '<div dir="rtl"']],
  ['One[^1]\n\n[^1]: حاشية', ['ltr', '<ol dir="rtl"']],
])('in %j, each block goes by its own text', (source, marks) => {
  expect(marksOf(shown(source))).toEqual(marks);
});

test('imported HTML is marked too, and keeps a direction that it names', () => {
  const html = sanitizeHtml('<p>One</p><p>Two</p><ul><li><tt>ls</tt> واحد</ul><p dir="rtl">React هي مكتبة</p>');
  expect(withDirections(html).html).toBe(html.replace('<ul', '<ul dir="rtl"'));
});
