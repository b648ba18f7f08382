import { expect, test } from 'vitest';
import { excerpt, plainText } from '../html/plain-text';
import { renderMarkdown } from './render';
import { sanitizeHtml } from '../html/sanitize';

const link = (href: string, text = href) => `<a href="${href}" rel="nofollow ugc">${text}</a>`;

test.each([
  ['Vec<T> <script>x</script>', '<p>Vec&lt;T&gt; &lt;script&gt;x&lt;/script&gt;</p>'],
  ['```\n#include <list>\n```', '<pre tabindex="0"><code>#include &lt;list&gt;\n</code></pre>'],
  ['one\ntwo', '<p>one<br>\ntwo</p>'],
  ['~~no~~ 007 +33123456789 ok 🙂', '<p><s>no</s> 007 +33123456789 ok 🙂</p>'],
  ['https://example.com/?a=1&b=2', `<p>${link('https://example.com/?a=1&amp;b=2')}</p>`],
  [
    'www.example.com/a, not README.md',
    `<p>${link('https://www.example.com/a', 'www.example.com/a')}, not README.md</p>`,
  ],
  ['![a cat](https://example.com/c.png)', `<p>${link('https://example.com/c.png', 'a cat')}</p>`],
  ['[![badge](https://example.com/b.png)](https://example.com)', `<p>${link('https://example.com', 'badge')}</p>`],
  ['[x](javascript:alert(1))', '<p>[x](javascript:alert(1))</p>'],
  ['![x](data:image/png;base64,AAAA)', '<p>![x](data:image/png;base64,AAAA)</p>'],
  ['# Title', '<h2>Title</h2>'],
  ['[only]: https://example.com', `<p>[only]: ${link('https://example.com')}</p>`],
])('Markdown %j is rendered safely and as typed', (source, html) => {
  expect(renderMarkdown(source)).toBe(html);
});

test('a table’s alignment needs no style attribute', () => {
  expect(renderMarkdown('|a|\n|-:|\n|1|')).toContain('<td align="right">1</td>');
});

test.each(['>', '[', '*', '*a _', '[a](', '- ', '`', '![', '<'])(
  '20,000 characters of %j lose no text and do not swell',
  (unit) => {
    const html = renderMarkdown(`${unit.repeat(20_000 / unit.length)}end`);
    expect(plainText(html)).toContain('end');
    expect(html.length).toBeLessThan(200_000);
  },
);

test('a long reference link used thousands of times does not swell', () => {
  expect(renderMarkdown(`${'[a] '.repeat(2000)}\n\n[a]: https://example.com/${'x'.repeat(9000)}`).length).toBeLessThan(
    30_000,
  );
});

test('a post of one long reference, used 100,000 times, is shown as typed', () => {
  const source = `${'[a] '.repeat(100_000)}\n\n[a]: https://example.com/${'x'.repeat(90_000)}`;
  expect(renderMarkdown(source).length).toBeLessThan(source.length + 100);
});

test('tables whose short rows would be filled with millions of cells are shown as typed', () => {
  const table = `${'|a'.repeat(250)}\n${'|-'.repeat(250)}\n${'x\n'.repeat(250)}\n`;
  expect(renderMarkdown(table.repeat(330))).toMatch(/^<p>\|a\|a/);
});

test('a full table of the narrowest cells is still a table', () => {
  const row = `${'|1'.repeat(10)}\n`;
  expect(renderMarkdown(`${row}${'|-'.repeat(10)}\n${row.repeat(500)}`)).toMatch(/^<table>/);
});

test.each([
  ['first<p>second<p><i>third', '<p>first</p><p>second</p><p><i>third</i></p>'],
  ['<p onclick="x()" style="color:red" id="c1" class="c">a</p><script>x()</script>', '<p>a</p>'],
  ['<a href="javascript:x()">a</a> <a href="/b" target="_top">b</a>', `a ${link('https://blog.example/b', 'b')}`],
  ['<img src="c.png" alt="a cat" onerror="x()">', link('https://blog.example/c.png', 'a cat')],
  ['<a href="/big"><img src="/small" alt="photo"></a>', link('https://blog.example/big', 'photo')],
  ['<iframe src="/v" title="video"><p>No frames</p></iframe>', link('https://blog.example/v', 'video')],
  [
    '<iframe srcdoc="<b>a</b>">a</iframe><iframe src="javascript:x()" title="b"></iframe>',
    '<a rel="nofollow ugc">a</a><a rel="nofollow ugc">b</a>',
  ],
  ['</div></details></article><form><button form="vote">b</button></form>', 'b'],
])('imported HTML %j is made safe and keeps its look', (html, safe) => {
  expect(sanitizeHtml(html, 'https://blog.example/post')).toBe(safe);
});

test('plain text keeps words whole across inline tags and apart across blocks', () => {
  expect(plainText('<p>un<em>usual</em> &lt;b&gt;</p><p>next</p>')).toBe('unusual <b> next');
  expect(excerpt('<p>one two three</p>', 9)).toBe('one two…');
});
