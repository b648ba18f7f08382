import type { ReactNode } from 'react';
import { privatePage } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { t } from '@/lib/core/language/translate';
import type { Settings } from '@/lib/core/settings/settings';

export const generateMetadata = privatePage(() => t('Markdown help'));

type Example = [result: string, source: string];

/** Only the sample text is translated. The Markdown syntax stays out of the messages. */
function examplesFor({ maths, imageRole }: Settings): Example[] {
  const bold = t('bold', { $context: 'in a sample of Markdown' });
  const italic = t('italic', { $context: 'in a sample of Markdown' });
  const struck = t('struck', { $context: 'in a sample of Markdown' });
  const inLine = t('in a line', { $context: 'in a sample of Markdown' });
  const inBlock = t('in a block', { $context: 'in a sample of Markdown' });
  const claim = t('A claim.', { $context: 'in a sample of Markdown' });
  const itsSource = t('Its source', { $context: 'in a sample of Markdown' });
  const title = t('A title', { $context: 'in a sample of Markdown' });
  const block = t('A whole block', { $context: 'in a sample of Markdown' });
  const bullet = t('bullet', { $context: 'in a sample of Markdown' });
  const numbered = t('numbered', { $context: 'in a sample of Markdown' });
  const examples: Example[] = [
    [t('Emphasis', { $context: 'kind of formatting' }), `**${bold}** *${italic}* ~~${struck}~~`],
    [
      t('Link', { $context: 'kind of formatting' }),
      `[${t('text', { $context: 'in a sample of Markdown' })}](https://example.com)`,
    ],
    [t('Mention', { $context: 'kind of formatting' }), `@${t('name', { $context: 'in a sample of Markdown' })}`],
    [
      t('Quotation', { $context: 'kind of formatting' }),
      `> ${t('Their words', { $context: 'in a sample of Markdown' })}`,
    ],
    [t('Lists', { $context: 'kind of formatting' }), `- ${bullet}\n1. ${numbered}`],
    [t('Heading', { $context: 'kind of formatting' }), `# ${t('Title', { $context: 'in a sample of Markdown' })}`],
    [t('Code', { $context: 'kind of formatting' }), `\`${inLine}\`\n\n\`\`\`python\nprint("${inBlock}")\n\`\`\``],
    [t('Table', { $context: 'kind of formatting' }), '| a | b |\n|---|---|\n| 1 | 2 |'],
    [t('Footnote', { $context: 'kind of formatting' }), `${claim}[^1]\n\n[^1]: ${itsSource}`],
    [t('Spoiler', { $context: 'kind of formatting' }), `||${inLine}||\n\n::: spoiler ${title}\n${block}\n:::`],
    [
      t('A sign as it is', { $context: 'kind of formatting' }),
      `\\*${t('no emphasis', { $context: 'in a sample of Markdown' })}\\*`,
    ],
  ];
  if (maths === 'on') examples.push([t('Maths, in TeX'), '$e^{i\\pi}$\n\n$$\\frac{a}{b}$$']);
  if (imageRole !== 'nobody') {
    examples.push([t('An uploaded image'), `![${t('Its description', { $context: 'in a sample of Markdown' })}](…)`]);
  }
  return examples;
}

/** The editor's script shows `#formatting` in place. */
export default async function FormattingPage(): Promise<ReactNode> {
  const examples = examplesFor(await siteSettings());
  return (
    <>
      <h1>{t('Markdown help')}</h1>
      <div className="b" id="formatting">
        <table>
          <thead>
            <tr>
              <th align="left">{t('For', { $context: 'column heading: the formatting that is wanted' })}</th>
              <th align="left">{t('Type', { $context: 'column heading: what to type' })}</th>
            </tr>
          </thead>
          <tbody>
            {examples.map(([result, source]) => (
              <tr key={source}>
                <td>{result}</td>
                <td>
                  <pre className="example">{source}</pre>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        <p>{t('An empty line starts a new paragraph. HTML is shown as you typed it.')}</p>
      </div>
    </>
  );
}
