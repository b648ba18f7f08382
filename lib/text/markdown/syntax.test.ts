// What Thicket's Markdown adds to CommonMark.
import fc from 'fast-check';
import { decodeHTML } from 'entities';
import { describe, expect, test } from 'vitest';
import { budgetFor } from './budget';
import { enrich } from './enrich';
import { excerpt, plainText } from '../html/plain-text';
import { renderMarkdown } from './render';

const withMaths = (source: string) => renderMarkdown(source, { maths: true });

test.each([
  '看 §example.com/a，然后回复',
  '请看§example.com/a',
  '§example.org/wiki/Tea_(drink).',
  '§example.com/__init__.py',
  '(§example.com/a?b=1&c=2) **§example.com/b**',
  '[§example.com](https://example.org)',
])('in %j, an address with www. ends where it would with https://', (text) => {
  const withScheme = renderMarkdown(text.replaceAll('§', 'https://www.'));
  expect(withScheme).toContain('<a ');
  expect(renderMarkdown(text.replaceAll('§', 'www.'))).toBe(withScheme.replaceAll('>https://www.', '>www.'));
});

test.each([
  ['**注意：**先备份。', '<p><strong>注意：</strong>先备份。</p>'],
  ['これは**「重要」**です', '<p>これは<strong>「重要」</strong>です</p>'],
  ['Read this.\n\n[Edit]: typo', '<p>Read this.</p>\n<p>[Edit]: typo</p>'],
  ['[^1]: Nothing cites this', '<p>[^1]: Nothing cites this</p>'],
  ['2020. a\n2024. b', '<ol start="2020" class="wide">\n<li>a</li>\n<li value="2024">b</li>\n</ol>'],
  ['1. a\n1. b\n1. c', '<ol>\n<li>a</li>\n<li>b</li>\n<li>c</li>\n</ol>'],
  ['a || b || c, awww.ok.com, x^[1]', '<p>a || b || c, awww.ok.com, x^[1]</p>'],
  ['[a](www.example.com)', '<p><a href="https://www.example.com" rel="nofollow ugc">a</a></p>'],
  ['$x$ and $5', '<p>$x$ and $5</p>'],
])('%j is %j', (source, html) => {
  expect(renderMarkdown(source)).toBe(html);
});

test('a definition that nothing cites is shown, and one beside it still works', () => {
  const html = renderMarkdown('See [this][2].\n\n[1]: https://example.com/one\n[2]: https://example.com/two');
  expect(plainText(html)).toBe('See this. [1]: https://example.com/one');
  expect(html).toContain('href="https://example.com/two"');
});

test('a footnote links both ways, by anchors that the same text elsewhere does not share', () => {
  const [one, other] = [1, 2].map(() => renderMarkdown('Tea is dear.[^1]\n\n[^1]: Allegedly'));
  const valuesOf = (html: string, pattern: RegExp) => [...html.matchAll(pattern)].map(([, value]) => value).sort();
  const ids = valuesOf(one, /id="(.*?)"/g);
  expect(plainText(one)).toBe('Tea is dear.[1] Allegedly ↩\uFE0E');
  expect([ids.length, valuesOf(one, /href="#(.*?)"/g)]).toEqual([2, ids]);
  for (const id of ids) expect(other).not.toContain(id);
});

test('an excerpt gives away no spoiler, even where it is cut inside one', () => {
  const html = renderMarkdown('It was ||the *butler*||.\n\n::: spoiler Why\nFor ||money|| alone\n:::\n\nThe end');
  expect(excerpt(html, 100)).toBe('It was [spoiler] . [spoiler] The end');
  expect(excerpt(renderMarkdown(`Mind ||${'butler '.repeat(2_000)}did||`), 10)).not.toContain('butler');
});

describe('code', () => {
  test('is highlighted by its language, and keeps every character', () => {
    const code = 'const a = "<b>" && 1; // x\n';
    const html = renderMarkdown(`\`\`\`JS\n${code}\`\`\``);
    expect(html).toContain('<span class="hljs-keyword">const</span>');
    expect(decodeHTML(html.replace(/<[^>]*>/g, ''))).toBe(code);
  });

  test.each(['nonsense', 'constructor', '__proto__', '"><b>'])(
    'in the unknown language %s is plain, under that name',
    (name) => {
      const html = renderMarkdown(`\`\`\`${name}\nconst a\n\`\`\``);
      expect([plainText(html), html.includes('<span'), html.includes('<b>')]).toEqual([
        `${name} const a`,
        false,
        false,
      ]);
    },
  );

  test('that would swell too much is plain, and the rest of the text is not', () => {
    const html = renderMarkdown(`**a**\n\n\`\`\`json\n[${'1,'.repeat(9_000)}]\n\`\`\``);
    expect([html.includes('<strong>'), html.includes('<span')]).toEqual([true, false]);
  });

  test('whose highlighting would never end is interrupted, and uses up the text’s time', () => {
    const budget = { ...budgetFor('some text'), enrichment: { length: 100, ms: 20 } };
    expect(enrich(budget, () => String(/^(a+)+$/.test(`${'a'.repeat(100)}!`)))).toBeUndefined();
    expect(budget.enrichment.ms).toBeLessThan(5);
  });
});

describe('maths', () => {
  test('is MathML, in a line and in a block', () => {
    expect(withMaths('So $x^2$.')).toBe('<p>So <math alttext="x^2"><msup><mi>x</mi><mn>2</mn></msup></math>.</p>');
    for (const source of ['$$a + b$$', '$$\na\n+ b\n$$', '```math\na + b\n```']) {
      expect(withMaths(source)).toMatch(/^<p><math [^>]*display="block">.*<mo>\+<\/mo>/);
    }
  });

  test.each(['$5 or $10', '$5-$10', 'US$ 5, A$ 6', '\\$x$', '`$a$`', '$$ is a lot\n\nof money'])(
    'leaves %j alone',
    (source) => {
      expect(withMaths(source)).toBe(renderMarkdown(source));
    },
  );

  test.each(['\\href{javascript:x}{y}', '\\frac{', '\\def\\a{\\a\\a}\\a', 'a % b', '\\label{c1}'])(
    'shows $%s$ as typed',
    (tex) => {
      expect(withMaths(`$${tex}$`)).toBe(`<p><code>$${tex}$</code></p>`);
    },
  );

  test('has no style, id or markup of the writer’s', () => {
    const html = withMaths('$$\\color{red}\\boxed{\\text{<b>"}}\\begin{matrix}a&b\\end{matrix}$$');
    expect(html).toMatch(/notation="box".*<mtable/);
    expect(withMaths('$\\overline{z}$')).toContain('<mrow notation="top">');
    expect(html).not.toMatch(/ (style|id)=|<b>/);
  });
});

describe('for any text', () => {
  const MARKUP = [
    ...['\n', '\n', '\n\n', '\n\n', ' ', '    ', '> ', '- ', '1. ', '# ', '---', '===', '\\', '&', ';', '<', '>', '"'],
    ...['*', '**', '_', '~~', '`', '```', '\n```', '~~~', '[', ']', '![', '](', ')', ']: ', '[a]', '\n[a]: ', '[]'],
    ...['[^', '[^n]', '\n[^n]: ', '\n[^m]: ', '^[', '|', '||', '\n|a|b|\n|-|-|\n', '\n::: spoiler ', '\n:::\n'],
    ...['$', '$$', '\n$$\n', '{', '}', '%', '\\phantom', '@', '@kit', ' www.example.com/', ' https://example.com/'],
  ];
  /** Each word is different, so none is used up as the label of a link or a note. */
  const texts = fc
    .array(fc.oneof(fc.constant(''), fc.constantFrom(...MARKUP), fc.constantFrom(...MARKUP)), {
      maxLength: 40,
      size: 'max',
    })
    .map((parts) => parts.map((part, index) => part || `w${index}z`).join(''));

  function check(property: (html: string, source: string) => void) {
    const render = (source: string, maths: boolean) =>
      renderMarkdown(source, { maths, referents: { members: { kit: 1 } } });
    const holds = fc.property(texts, fc.boolean(), (source, maths) => property(render(source, maths), source));
    fc.assert(holds, { seed: 14, numRuns: 3_000 });
  }

  test('no word that was typed is missing from what is shown', () => {
    check((html, source) => {
      // A link's address and title show when the reader points at it.
      const pointedAt = [...html.matchAll(/ (?:href|title)="([^"]*)"/g)].map(([, value]) => value);
      const shown = [html.replace(/<[^>]*>/g, ''), ...pointedAt].join(' ');
      for (const word of source.match(/w\d+z/g) ?? []) expect(shown).toContain(word);
    });
  });

  test('the tags are balanced, so that none closes an element of the page', () => {
    check((html) => {
      const open = [];
      for (const [, slash, name] of html.matchAll(/<(\/?)(\w+)/g)) {
        if (slash) expect(open.pop()).toBe(name);
        else if (!['br', 'hr', 'img'].includes(name)) open.push(name);
      }
      expect(open).toEqual([]);
    });
  });
});
