// Decides whether a text column holds Markdown or HTML. The decision applies to the whole column.
import { addLinks, addParagraphs } from '../records/paragraphs';
import { quoted, type Warnings } from '../import-warnings';
import type { ColumnMap } from './rows/columns';
import type { Row } from './rows/row';
import type { Text } from '../records/texts';

const SEEMS_HTML =
  'A text seems to be HTML, and its tags will show. If the column holds HTML, use --map body_html=COLUMN';
const READ_AS_HTML = 'A column holds HTML, and was read as such. To show its tags, use --map body=COLUMN';
const SEEMS_PLAIN = 'A plain text is in a column of HTML, so its blank lines and what is in <brackets> do not show';

const NAMES_MARKDOWN = /^\s*body\s*$|markdown/i;
const BEGINS_AS_HTML = /^\s*<(p>\S|(p|blockquote|div|pre|[ou]l|h[1-6]|table|figure)[\s>].*<\/\2>)/is;
/** Matches HTML that people rarely type in Markdown, except inside code. */
const TAG = /^[^`]*?<(p>|br ?\/?>|a href=|\/(div|blockquote|[bi]|em|strong)>)/i;
const CLOSING_TAG = /^[^`]*?<(\/[a-z]+>|br ?\/?>|img )/i;
/** Matches what HTML would lose: a line end, a bracket, Markdown's marks, or a bare URL's link. */
const NEEDS_MARKDOWN = /\S[ \t\r]*\n\s*\S|[<*`]|\]\(|^>|https?:\/\//;
const LOST_IN_HTML = /\S[ \t\r]*\n[ \t\r]*\n|<[a-z]/i;

export function textOf({ cells, isWordpress }: Pick<Row, 'cells' | 'isWordpress'>): Text {
  const [html, body] = [cells.body_html, cells.body].map((cell) =>
    /^\s*(NULL|\\N)?\s*$/.test(cell ?? '') ? '' : cell,
  );
  if (body && isWordpress) return { format: 'html', body: addParagraphs(addLinks(body)) };
  // Reddit's tables have both, with the HTML escaped once more.
  if (html && !(body && html.startsWith('&lt;'))) return { format: 'html', body: html };
  return { format: 'markdown', body: body ?? '' };
}

export class Texts {
  private htmlColumns?: Set<string>;

  constructor(
    private readonly map: ColumnMap,
    private readonly rows: () => AsyncIterable<Row>,
    private readonly warnings: Warnings,
  ) {}

  async of(row: Row): Promise<Text> {
    const { format, body } = textOf(row);
    if (format === 'html' || row.isMarkdown || body === '') return { format, body };
    const column = row.layout.columns.body ?? '';
    if (!this.map.body && !NAMES_MARKDOWN.test(column)) {
      this.htmlColumns ??= await this.findHtmlColumns();
      if (this.htmlColumns.has(column)) {
        if (!CLOSING_TAG.test(body) && !TAG.test(body) && LOST_IN_HTML.test(body))
          this.warnings.add(SEEMS_PLAIN, row.where);
        return { format: 'html', body };
      }
    }
    if (BEGINS_AS_HTML.test(body) || TAG.test(body)) this.warnings.add(SEEMS_HTML, row.where);
    return { format, body };
  }

  /** A column is HTML if a text in it begins as a block of HTML, and more of its texts have tags than need Markdown. */
  private async findHtmlColumns(): Promise<Set<string>> {
    const tallies = new Map<string, { hasBlock: boolean; lead: number }>();
    for await (const row of this.rows()) {
      const [{ format, body }, column] = [textOf(row), row.layout.columns.body];
      if (format === 'html' || !column) continue;
      const tally = tallies.get(column) ?? { hasBlock: false, lead: 0 };
      tallies.set(column, tally);
      const isBlock = BEGINS_AS_HTML.test(body);
      tally.hasBlock ||= isBlock;
      if (isBlock || CLOSING_TAG.test(body)) tally.lead++;
      else if (NEEDS_MARKDOWN.test(body)) tally.lead--;
    }
    const columns = [...tallies].filter(
      ([name, { hasBlock, lead }]) => hasBlock && lead > 0 && !NAMES_MARKDOWN.test(name),
    );
    for (const [name] of columns) this.warnings.add(READ_AS_HTML, quoted(name));
    return new Set(columns.map(([name]) => name));
  }
}
