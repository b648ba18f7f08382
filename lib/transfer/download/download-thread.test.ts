import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { addMember, ok, withEmptySite } from '@/test/site';
import { imported, rowsOf, storedComments } from '@/test/transfer';
import type { Actor } from '@/lib/access/viewer';
import { PSEUDO_LANGUAGE, pseudoText } from '@/lib/core/language/pseudo';
import { inLanguage } from '@/lib/core/language/scope';
import { renderMarkdown } from '@/lib/text/markdown/render';
import { createPost } from '@/lib/posts/write';
import { downloadThread, type DownloadFormat } from './download-thread';

withEmptySite();

async function downloaded(actor: Actor, format: DownloadFormat) {
  let text = '';
  for await (const part of (await downloadThread(actor, 1, format))?.text ?? []) text += part;
  return text;
}

test('the outline nests replies under their parents, and an open code fence stays in its comment', async () => {
  await imported([{ id: 1, author: '*Ann*', body: '```\nopen' }, ...rowsOf([2], [3, 1])]);
  const html = renderMarkdown(await downloaded(null, 'md')).replace(
    /<\/?(a|p|strong|blockquote)\b[^>]*>|\n| · .*? UTC · /g,
    '',
  );
  expect(html).toContain(
    '<li>*Ann*#1<pre tabindex="0"><code>open</code></pre><ul><li>Anonymous#3c3</li></ul></li><li>Anonymous#2c2',
  );
});

test('the outline of a long chain stops indenting, and names parents instead', async () => {
  await imported(rowsOf(...Array.from({ length: 300 }, (_, id): [number, number] => [id + 1, id])));
  const outline = await downloaded(null, 'md');
  expect(outline).toContain('reply to #299');
  expect(outline).not.toContain(' '.repeat(60));
});

test.each(['md', 'csv'] as const)('a download as %s holds only what its reader may see', async (format) => {
  const hidden = ['deleted', 'spam', 'pending'].map((status, id) => ({
    id: id + 1,
    status,
    author: `${status}-name`,
    body: `${status}-text`,
  }));
  await imported([...hidden, ...rowsOf([4, 1], [5, 2])]);
  const seenBy = async (actor: Actor) => (await downloaded(actor, format)).match(/\w+-(name|text)|\bc\d/g);
  expect(await seenBy(null)).toEqual(['c4', 'c5']);
  expect(await seenBy(await addMember('Mo', 'moderator'))).toEqual(['c4', 'c5', 'pending-name', 'pending-text']);
});

test('the outline is in the language that it was asked for in, and a spreadsheet is always in English', async () => {
  await imported([{ id: 1, status: 'deleted' }, ...rowsOf([2, 1])]);
  const asked = await inLanguage(PSEUDO_LANGUAGE, () => downloadThread(null, 1, 'md'));
  let outline = '';
  for await (const part of asked?.text ?? []) outline += part;
  for (const words of ['## Comments', '*[deleted]*', '**Anonymous**']) expect(outline).toContain(pseudoText(words));

  const csv = await downloaded(null, 'csv');
  expect(csv).toContain('"Anonymous"');
  expect(await inLanguage(PSEUDO_LANGUAGE, () => downloaded(null, 'csv'))).toBe(csv);
});

test('a draft downloads only for those who may read it', async () => {
  const ann = await addMember('Ann');
  ok(await createPost(ann, { title: 'Soon', body: '', isDraft: true }));
  expect(await downloadThread(await addMember('Bob'), 1, 'md')).toBeUndefined();
  expect(await downloaded(ann, 'md')).toContain('# Soon');
});

test('no cell would run as a formula, and importing the download gives the same text', async () => {
  const texts = ['=1+1', '+33123456789', '-2+3', '@SUM(A1)', "'=quoted", '007', 'ok 🙂', 'a,"b"\n=c'];
  await imported(
    texts.map((body, id) => ({ id: id + 1, parent: id, post: '=Title', author: body.split('\n')[0], body })),
  );
  const csv = await downloaded(null, 'csv');
  expect(
    parse(csv, { bom: true })
      .flat()
      .filter((cell) => /^\s*[=+\-@]/.test(cell)),
  ).toEqual([]);

  expect(await imported(csv, { source: 'again' })).toMatchObject({
    posts: [{ title: '=Title' }],
    maxDepth: texts.length,
  });
  const all = (await storedComments()).map(({ authorName, body }) => [authorName, body]);
  expect(all.slice(texts.length)).toEqual(all.slice(0, texts.length));
});
