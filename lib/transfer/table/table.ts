// Imports a generic table with one row per comment: JSON, JSON Lines, CSV or TSV.
import { whySkipped } from '../records/comment-types';
import type { Format, ImportRecord } from '../records/format';
import { tableTextOf } from '../records/keys';
import { quoted, Warnings } from '../import-warnings';
import { zoneNameIn } from '../parsing/dates';
import type { Input } from '../parsing/input';
import { startsLikeJson } from '../parsing/json';
import { valueOf } from '../parsing/values';
import { refuse } from '@/lib/core/use-case';
import { BlankStates } from './blank-states';
import { scoreOf, statusNamed, statusOf } from './rows/cells';
import { namesPage, parseMap, type ColumnMap } from './rows/columns';
import { csvRows } from './rows/csv-rows';
import { Depths, MAY_NAME_DEPTH, withDepthColumn } from './depths';
import { Ambiguities } from './ambiguities';
import { jsonRows } from './rows/json-rows';
import { ownIdOf, Parents } from './parents';
import { earlierPostId, placeOf } from './rows/posts';
import type { Row } from './rows/row';
import { findStories, isStory, type StoryFinder } from './stories';
import { textOf, Texts } from './texts';
import { dateOf, Times } from './times';
import { reportUnusable } from './unusable';
import { withUrlColumn } from './url-column';
import { digest } from '@/lib/core/runtime/token';

export const table: Format = { name: 'table', idsAreUniqueIn: 'post', recognises: ({ head }) => head[0] !== '<', read };

function rowsOf(input: Input, map: ColumnMap): AsyncIterable<Row> {
  return startsLikeJson(input.head) ? jsonRows(input, map) : csvRows(input, map);
}

async function* read(input: Input): AsyncGenerator<ImportRecord> {
  const { options, warnings, head, keys } = input;
  let map = parseMap(options.map);
  const rowsAgain = (): AsyncIterable<Row> => rowsOf({ ...input, warnings: new Warnings() }, map);
  const times = new Times(options, rowsAgain);
  if (/\burl\b/i.test(head) || keys.has('url')) map = await withUrlColumn(map, rowsAgain());
  if (MAY_NAME_DEPTH.test([head, ...keys].join())) map = await withDepthColumn(map, rowsAgain(), times, input);

  const ambiguities = new Ambiguities(map, input, rowsAgain);
  const texts = new Texts(map, rowsAgain, warnings);
  const parents = new Parents(input, rowsAgain);
  const depths = map.depth ? new Depths(input.scratch, warnings) : undefined;
  const blanks = new BlankStates(map, warnings);
  const repeats = new Map<string, number>();
  let lastPostId: string | undefined;
  let [hasContent, hasPages] = [false, Boolean(map.url || map.post_id)];
  let firstWithoutPage: string | undefined;
  let storyOf: StoryFinder | undefined;

  for await (const row of rowsOf(input, map)) {
    const { cells, where } = row;
    const why = row.isWordpress && whySkipped(cells.type);
    if (why) {
      yield { kind: 'skipped', why, example: where };
      continue;
    }
    if (cells.type && !row.isWordpress) storyOf ??= await findStories(rowsAgain);
    const story = storyOf?.(row);
    if (story) {
      row.post = story;
      Object.assign(cells, { post_id: story.id, post: story.post, url: story.url });
    }

    reportUnusable(row, warnings);
    const post = placeOf(row, input.name);
    await ambiguities.check(row, post.id);
    const createdAt = await times.ofRow(row, warnings);
    if (post.id !== lastPostId) {
      const byline = { author: valueOf(row.post?.author), createdAt: times.ofPost(row, warnings) };
      yield {
        kind: 'post',
        ...post,
        ...byline,
        ...textOf({ cells: row.post ?? {} }),
        standsAlone: story !== undefined,
      };
    }
    lastPostId = post.id;
    if (story && isStory(row)) continue;
    row.postId = post.id || (row.parent?.postId ?? '');

    const { format, body } = await texts.of(row);
    hasContent ||= Boolean(body || cells.status || cells.deleted);
    const author = valueOf(cells.author);
    row.id = ownIdOf(row) ?? madeUpId([row.postId, row.parent?.id, author, createdAt, body], repeats);
    const [status, score] = [statusOf(row, body, warnings), scoreOf(row, warnings)];
    blanks.add(row, status === 'visible');
    if (status === 'visible') reportType(row, warnings);
    const link = await parents.of(row);
    const above = row.parent ? undefined : depths?.parentOf(row, createdAt);
    link.parentId ??= above;
    hasPages ||= row.postId !== '';
    if (row.postId === '' && !link.parentId) firstWithoutPage ??= where;
    const tableText = mayHaveHadOtherKey(row, post.id, map) ? tableTextOf(body) : undefined;
    const links = { id: row.id, postId: row.postId, ...link };
    yield { kind: 'comment', ...links, author, createdAt, format, body, status, score, tableText };
  }
  if (lastPostId !== undefined && !hasContent) {
    refuse(
      'invalid',
      'No row has any text. Each row must be one comment; --map body=COLUMN names the column of its text.',
      'map',
    );
  }
  depths?.finish();
  blanks.finish();
  if (hasPages && firstWithoutPage)
    warnings.add(
      `Rows that name no page, the first at ${firstWithoutPage}, are in a post that is named after the file`,
    );
}

/** Warns of a type such as "pingback" or "spam", because types are interpreted only for known programs. */
function reportType({ cells: { type = '' }, where }: Row, warnings: Warnings): void {
  if (whySkipped(type) || (type.length > 3 && (statusNamed(type) ?? 'visible') !== 'visible'))
    warnings.add('A row’s type was not read, and it is shown as a comment', `${quoted(type)} at ${where}`);
}

/** Whether an earlier import may have derived another key for the row, from a different page, id or time zone. */
function mayHaveHadOtherKey(row: Row, postId: string, map: ColumnMap): boolean {
  if (namesPage(map) || map.id || map.outline || earlierPostId(row) !== postId) return true;
  return ownIdOf(row) === undefined && zoneNameIn(dateOf(row.cells) ?? '') !== undefined;
}

/** A row without an id is identified by its content, and by the number of identical rows before it. */
function madeUpId(content: unknown[], repeats: Map<string, number>): string {
  const id = digest(content);
  const times = (repeats.get(id) ?? 0) + 1;
  repeats.set(id, times);
  return `${id}-${times}`;
}
