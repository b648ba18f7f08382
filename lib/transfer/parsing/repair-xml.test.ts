import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { Warnings } from '../import-warnings';
import { repairXml } from './repair-xml';

async function textIn(content: string, chunkLength = Infinity) {
  const xml = `\n<?xml version="1.0"?><rss><a>${content}</a><b><![CDATA[|]]></b></rss>`;
  async function* chunks() {
    for (let at = 0; at < xml.length; at += chunkLength) yield xml.slice(at, at + chunkLength);
  }
  let text = '';
  const parser = new SaxesParser();
  for (const event of ['text', 'cdata'] as const) parser.on(event, (part) => void (text += part));
  for await (const part of repairXml(chunks(), new Warnings())) parser.write(part);
  parser.close();
  return text.trim().slice(0, -1);
}

const CASES = [
  ['<![CDATA[x[y[0]]> 1 &amp;]]>', 'x[y[0]]> 1 &amp;'],
  ['<![CDATA[<script>//<![CDATA[ go() //]]></script> on]]>', '<script>//<![CDATA[ go() //]]></script> on'],
  ['<![CDATA[a]]]]><![CDATA[>b]]>', 'a]]>b'],
  ['<![CDATA[one]]> and <![CDATA[two]]> more', 'one and two more'],
  ['<![CDATA[</a> is a tag]]>', '</a> is a tag'],
  ['R&D &copy; &#233; &lt; &unknown; ]]>', 'R&D © é < &unknown; ]]>'],
  ['a < b, <3 <= 4 <<', 'a < b, <3 <= 4 <<'],
  ['a<br>b<BR class="c"></BR>c<img src="/x">d<hr/>e', 'abcde'],
  ['bell\x07 tab\vend', 'bell tab end'],
  ['a<!-- -- <![CDATA[ & -->b', 'ab'],
];

test.each(CASES)('%j is read as %j, wherever the chunks end', async (content, text) => {
  for (const length of [1, 2, 3, 7, 20, Infinity]) expect(await textIn(content, length)).toBe(text);
});

test('text that was escaped properly comes through unchanged', async () => {
  const pieces = fc.constantFrom(']]>', ']', '>', '<![CDATA[', '&', '&amp;', '<!--', '-->', '</a>', 'x');
  await fc.assert(
    fc.asyncProperty(fc.array(pieces), fc.integer({ min: 1, max: 40 }), async (parts, length) => {
      const text = parts.join('');
      expect(await textIn(`<![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`, length)).toBe(text);
    }),
    { seed: 1, numRuns: 500 },
  );
});
