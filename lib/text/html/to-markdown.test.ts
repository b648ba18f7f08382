import Turndown from 'turndown';
import { expect, test } from 'vitest';
import { tally, watching } from '@/test/work';
import { htmlToMarkdown, htmlToMarkdownInTurns } from './to-markdown';
import { renderMarkdown } from '../markdown/render';
import { sanitizeHtml } from './sanitize';

test.each([
  '<p>2 * 3 * 4, _a_ &lt;b&gt; &amp;amp; [x](y) ~~z~~</p><p># 1. no</p><p>1. no<br>2) no<br>- no<br>===</p>',
  '<p><em>a</em> <strong>b</strong> <code>c`*</code> <s>d</s><br>e</p>',
  '<blockquote><p>a</p><p>b</p></blockquote><ol><li>c</li><li>d</li></ol>',
  '<ol start="3"><li>a</li><li>b</li></ol>',
  '<pre><code>if (a &lt; b)\n  ```\n</code></pre>',
  '<p><a href="https://example.com/a_(b)?c=1&amp;d=2">link</a></p>',
])('imported HTML looks the same as Markdown: %s', (source) => {
  const html = sanitizeHtml(source);
  const plain = (text: string) => text.replace(/<br ?\/?>/g, '<br>').replace(/>\n/g, '>');
  expect(plain(renderMarkdown(htmlToMarkdown(html)))).toBe(plain(html));
});

test.each([
  ['<pre>a * b<br><b>c</b></pre>', '```\na * b\nc\n```'],
  ['<table><tr><th>a</th><th>b</th></tr><tr><td>1</td><td>2</td></tr></table>', 'a | b  \n1 | 2'],
  ['<a href="https://example.com/a b\\>">c</a>', '[c](<https://example.com/a%20b%5C%3E>)'],
  ['<p> </p>', ''],
])('%s becomes %j', (source, markdown) => {
  expect(htmlToMarkdown(sanitizeHtml(source))).toBe(markdown);
});

const BLOCKS = '<p>one <em>two</em><br />three</p><hr /><blockquote><p>a</p><p>b</p></blockquote>loose <b>text</b>';

test('a text that is converted in pieces comes out the same', async () => {
  expect(await htmlToMarkdownInTurns(BLOCKS.repeat(300))).toBe(htmlToMarkdown(BLOCKS.repeat(300)));
});

test.each([
  ['one long text', [BLOCKS.repeat(2_000)]],
  ['many short texts', Array(1_000).fill(BLOCKS)],
])('converting %s lets other requests run', async (_name, texts) => {
  const convertAll = async () => {
    for (const html of texts) await htmlToMarkdownInTurns(html);
  };
  const calls = await tally((add) => watching(Turndown.prototype, 'turndown', () => add(), convertAll));
  expect(calls.total).toBeGreaterThan(20);
  expect(calls.maxInOneTurn).toBeLessThan(calls.total / 10);
});

test('a block with too many elements keeps its words, as text', async () => {
  const markdown = await htmlToMarkdownInTurns(`<ol>${'<li>*a</li>'.repeat(7_000)}</ol><p><b>after</b></p>`);
  expect(markdown).toBe(`${Array(7_000).fill('\\*a').join(' ')}\n\n**after**`);
});

test('so does a block with too many lines', () => {
  expect(htmlToMarkdown(`<ul><li><pre>a${'\n'.repeat(20_000)}b</pre></li></ul>`)).toBe('a b');
});
