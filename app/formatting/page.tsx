import type { ReactNode } from 'react';
import { privatePage } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { t } from '@/lib/language/translate';

export const generateMetadata = privatePage(() => t('Markdown help'));

const EXAMPLES: [result: string, source: string][] = [
  ['Emphasis', '**bold** *italic* ~~struck~~'],
  ['Link', '[text](https://example.com)'],
  ['Mention', '@name'],
  ['Quotation', '> Their words'],
  ['Lists', '- bullet\n1. numbered'],
  ['Heading', '# Title'],
  ['Code', '`in a line`\n\n```python\nprint("in a block")\n```'],
  ['Table', '| a | b |\n|---|---|\n| 1 | 2 |'],
  ['Footnote', 'A claim.[^1]\n\n[^1]: Its source'],
  ['Spoiler', '||in a line||\n\n::: spoiler A title\nA whole block\n:::'],
  ['A sign as it is', '\\*no emphasis\\*'],
];

/** The editor's script shows `#formatting` in place. */
export default async function FormattingPage(): Promise<ReactNode> {
  const { maths, imageRole } = await siteSettings();
  const examples = [...EXAMPLES];
  if (maths === 'on') examples.push(['Maths, in TeX', '$e^{i\\pi}$\n\n$$\\frac{a}{b}$$']);
  if (imageRole !== 'nobody') examples.push(['An uploaded image', '![Its description](…)']);
  return (
    <>
      <h1>Markdown help</h1>
      <div className="b" id="formatting">
        <table>
          <thead>
            <tr>
              <th align="left">For</th>
              <th align="left">Type</th>
            </tr>
          </thead>
          <tbody>
            {examples.map(([result, source]) => (
              <tr key={result}>
                <td>{result}</td>
                <td>
                  <pre className="example">{source}</pre>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        <p>An empty line starts a new paragraph. HTML is shown as you typed it.</p>
      </div>
    </>
  );
}
