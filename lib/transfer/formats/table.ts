// A row for each comment, as JSON, JSON Lines, CSV or TSV.
import { urlKey } from '../../posts/url-key';
import { oneLine } from '../../text';
import { digest } from '../import/keys';
import { orderShownBy, parseTime } from '../input/dates';
import type { Input } from '../input/input';
import { startsLikeJson } from '../input/json';
import { dataOf, idOf, meansTopLevel, scoreOf, statusOf, valueOf } from '../table/cells';
import { parseMap } from '../table/columns';
import { csvRows } from '../table/csv-rows';
import { findDateOrder } from '../table/date-order';
import { jsonRows } from '../table/json-rows';
import type { Row } from '../table/row';
import { quoted, Warnings } from '../warnings';
import type { Format, ImportedComment, ImportedPost, ImportRecord } from './format';
import { addParagraphs } from './paragraphs';

export const table: Format = { name: 'table', idsAreUniqueIn: 'post', recognises: (head) => head[0] !== '<', read };

async function* read(input: Input): AsyncGenerator<ImportRecord> {
  const { options, warnings } = input;
  const map = parseMap(options.map);
  const rows = (from: Input): AsyncIterable<Row> => (startsLikeJson(input.head) ? jsonRows : csvRows)(from, map);
  let order = options.dateOrder;
  let lastPostId: string | undefined;

  for await (const row of rows(input)) {
    const { cells, where } = row;
    const post = postOf(row, input.name);
    row.postId = post.id || (row.parent?.postId ?? '');
    if (post.id !== lastPostId) yield post;
    lastPostId = post.id;

    const date = dataOf(cells.created_at);
    if (date && !order && orderShownBy(date))
      order = await findDateOrder(rows({ ...input, warnings: new Warnings() }), row);
    const createdAt = parseTime(date, { order, timeZone: options.timeZone });
    if (date && createdAt === undefined) {
      warnings.add(
        "A date cannot be read, so its comment has its parent's or its post's",
        `${quoted(date)} at ${where}`,
      );
    }

    const text = textOf(row);
    const author = valueOf(cells.author);
    // A row without an id is known by what it says and where it hangs.
    row.id = idOf(cells.id, where) ?? digest([row.parent?.id, cells.parent_id, author, date, text.body]);
    yield {
      kind: 'comment',
      id: row.id,
      postId: row.postId,
      ...parentOf(row),
      author,
      createdAt,
      ...text,
      status: statusOf(row, text.body, warnings),
      score: scoreOf(row, warnings),
    };
  }
}

/** Rows are grouped by post id, else by address, else by title. The rest share a post that is named after the file. */
function postOf({ cells, where }: Row, fileName: string): ImportedPost {
  const number = idOf(cells.post_id, where);
  const title = oneLine(valueOf(cells.post) ?? '');
  const url = [dataOf(cells.url), title, number].find((text) => text && urlKey(text));
  const id = number ?? (url && urlKey(url)) ?? title;
  const isNamed = id !== '' && (url !== undefined || /\D/.test(title));
  const name = title || url || (number ? `${fileName} ${number}` : fileName);
  return { kind: 'post', id, title: name, url, isNamed: isNamed && !number, format: 'markdown', body: '' };
}

function parentOf({ cells, where, parent, postId }: Row): Pick<ImportedComment, 'parentId' | 'parentMayBePost'> {
  if (parent) return { parentId: parent.id };
  const parentId = idOf(cells.parent_id, where);
  if (!parentId || meansTopLevel(parentId) || cells.parent_id?.startsWith('t3_')) return {};
  return { parentId, parentMayBePost: parentId === postId };
}

function textOf({ cells, isWordpress }: Row): Pick<ImportedComment, 'format' | 'body'> {
  const [html, body] = [cells.body_html, cells.body].map((cell) =>
    /^\s*(NULL|\\N)?\s*$/.test(cell ?? '') ? '' : cell,
  );
  if (body && isWordpress) return { format: 'html', body: addParagraphs(body) };
  // Reddit's tables have both, with the HTML escaped once more.
  if (html && !(body && html.startsWith('&lt;'))) return { format: 'html', body: html };
  return { format: 'markdown', body: body ?? '' };
}
