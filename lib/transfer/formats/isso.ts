// Isso's SQLite file, and the "generic" JSON that it imports: a list of pages, each with its comments.
import { IssoFile, isSqliteError } from '@/db/queries/transfer/isso-file';
import type { CommentStatus } from '@/db/vocabulary';
import { quoted } from '../import-warnings';
import type { StoredFile } from '../parsing/bytes';
import { openablePath } from '../parsing/database';
import type { Input } from '../parsing/input';
import { refuse } from '@/lib/core/use-case';
import { Fields } from '../records/fields';
import type { Format, ImportedComment, ImportRecord } from '../records/format';
import { Pages } from '../records/pages';
import { hasKeys, Records } from '../records/records';
import { markdownText } from '../records/texts';

export const ISSO_MODES: Record<string, CommentStatus> = { 1: 'visible', 2: 'pending', 4: 'deleted' };

export const isso: Format = {
  name: 'isso',
  idsAreUniqueIn: 'post',
  recognises: (input) => input.database !== undefined || isGeneric(input),
  async *read(input) {
    const pages = new Pages(input);
    yield* input.database ? readDatabase(input.database, input, pages) : readGeneric(input, pages);
    yield* pages.posts();
  },
};

function isGeneric(input: Input): boolean {
  const hasShape = input.head.startsWith('[') && hasKeys(input, 'id comments text created') && !hasKeys(input, 'tid');
  return hasShape && (hasKeys(input, 'remote_addr') || /"id"\s*:\s*"\\?\//.test(input.head));
}

async function* readDatabase(file: StoredFile, input: Input, pages: Pages): AsyncGenerator<ImportRecord> {
  const { path, release } = await openablePath(file);
  const database = new IssoFile(path);
  try {
    requireIsso(database);
    const size = database.size();
    let done = 0;
    for (const row of database.comments()) {
      const fields = new Fields({ ...row }, `comment ${row.id}`, input);
      // If a thread's row is missing, its comments still get a post of their own.
      const postId = pages.note({ name: row.uri ?? `thread-${row.tid}`, title: titleOf(fields) });
      yield commentOf(fields, postId, input);
      if (++done % 1_000 === 0) input.reportRead(done / size);
    }
  } catch (error) {
    if (!isSqliteError(error)) throw error;
    refuse('invalid', `The SQLite file is cut short or damaged: ${error.message}.`);
  } finally {
    database.close();
    await release();
  }
}

function requireIsso(database: IssoFile): void {
  const [missing] = database.missingColumns();
  if (missing) {
    const advice = database.tables().includes('log_entries')
      ? 'It is a backup of Thicket: run "thicket restore" on the server'
      : 'Use its program’s own export, or save its comments as CSV';
    refuse('invalid', `The file is an SQLite database, but not Isso’s, which has ${quoted(missing)}. ${advice}.`);
  }
  const fault = database.fault();
  if (fault) refuse('invalid', `The SQLite file is damaged: ${quoted(fault)}.`);
}

async function* readGeneric(input: Input, pages: Pages): AsyncGenerator<ImportRecord> {
  const records = new Records(input);
  for await (const thread of records.tops()) {
    const postId = pages.note({ name: thread.data('uri', 'id'), title: titleOf(thread) });
    for (const fields of records.comments(thread, 'comments')) {
      if (!fields.has('text') || !fields.data('id')) fields.refuseAs('Isso');
      yield commentOf(fields, postId, input);
    }
  }
}

/** "Untitled." is what Isso stores when it finds no title. */
function titleOf(fields: Fields): string | undefined {
  return [fields.line('title')].find((title) => title !== 'Untitled.');
}

function commentOf(fields: Fields, postId: string, { warnings }: Input): ImportedComment {
  const mode = fields.data('mode');
  const status = ISSO_MODES[Number(mode ?? 1)];
  if (!status) warnings.add('A status is unknown, so its comment waits for a moderator', fields.where);
  return {
    kind: 'comment',
    id: fields.data('id') ?? '',
    postId,
    parentId: fields.id('parent'),
    author: fields.line('author'),
    createdAt: fields.createdAt('created'),
    editedAt: fields.time('modified'),
    status: status ?? 'pending',
    score: fields.number('likes') - fields.number('dislikes'),
    ...markdownText(fields.body('text'), fields.where, warnings),
  };
}
