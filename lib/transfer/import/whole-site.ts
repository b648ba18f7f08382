// Imports Thicket's own export into an empty site, ids and all.
import { repairCountsAndScores } from '@/db/check';
import { findComment } from '@/db/comments';
import { engine, reader, transaction } from '@/db/connection';
import type { SearchIndex, Tx } from '@/db/engine';
import { findMemberByEmail, findMembersByNameKeys, insertMember, updateMember, type MemberRow } from '@/db/members';
import type { PostRow } from '@/db/posts';
import {
  urlOfPost,
  clearSite,
  insertRow,
  isConstraintError,
  isEmptySite,
  restoreSessions,
} from '@/db/transfer/whole-site';
import { touchSite } from '@/db/versions';
import { nameKey } from '../../accounts/identity';
import { NAME_LENGTH } from '../../limits';
import { htmlOf } from '../../markdown/prepare';
import { webUrl } from '../../posts/url-key';
import { indexedWords } from '../../search/words';
import { refuse } from '../../use-case';
import { readExport, type ExportedRow } from '../export/read-export';
import type { Input } from '../input/input';
import type { Progress, Summary } from '../summary';
import { quoted, type Warnings } from '../warnings';
import { BATCH_ROWS } from './batch';
import { surveyExport } from './survey-export';

/**
 * Undefined if the site is not empty. It is one transaction, because a row written meanwhile could take an id that
 * the export needs.
 */
export async function importWholeSite(
  input: Input,
  onProgress: (progress: Progress) => void,
): Promise<Summary | undefined> {
  if (!(await isEmptySite(reader()))) return undefined;
  const summary = await surveyExport(input);
  if (summary.read === 0) input.warnings.add('The file holds no comments to import');

  if (!input.options.dryRun) {
    await transaction(async (tx) => {
      if (!(await isEmptySite(tx)))
        refuse('conflict', 'Someone wrote on this site while the export was being checked.');
      const { admin, sessions } = await clearSite(tx);
      await insertRows(tx, input, (done) => onProgress({ step: 'writing', done, total: summary.read }));
      await engine().resumeIds(tx);
      await repairCountsAndScores(tx);
      if (admin) await restoreSessions(tx, sessions, await keepAdmin(tx, admin, input.warnings));
      await touchSite(tx);
    });
  }
  return { ...summary, warnings: input.warnings.list() };
}

async function insertRows(tx: Tx, input: Input, onComments: (done: number) => void): Promise<void> {
  const unindexed: Record<SearchIndex, { id: number; words: string }[]> = { posts: [], comments: [] };
  let comments = 0;
  for await (const entry of readExport(input.text({ isQuiet: true }))) {
    const { table, row, line } = entry;
    if ('url' in row && !webUrl(row.url as string | null)) row.url = null;
    if ('body' in row) row.html = htmlOf(row as PostRow, await baseUrlOf(tx, entry));
    await insertRow(tx, table, row).catch((error) => {
      if (!isConstraintError(error)) throw error;
      refuse('invalid', `The ${table.name} row at line ${line} repeats another, or refers to one that is missing.`);
    });

    if (table.name !== 'posts' && table.name !== 'comments') continue;
    const { id, html, title, erasedAt } = row as PostRow;
    const batch = unindexed[table.name];
    if (!erasedAt) batch.push({ id, words: indexedWords(html, title) });
    if (batch.length >= BATCH_ROWS) await engine().search.add(tx, table.name, batch.splice(0));
    if (table.name === 'comments' && ++comments % BATCH_ROWS === 0) onComments(comments);
  }
  for (const index of ['posts', 'comments'] as const) await engine().search.add(tx, index, unindexed[index]);
}

/** The base URL for relative links in the row's HTML. */
async function baseUrlOf(tx: Tx, { table, row }: ExportedRow): Promise<string | null | undefined> {
  if (row.format !== 'html' || table.name === 'posts') return row.url as string | null | undefined;
  const postId = row.postId ?? (await findComment(tx, Number(row.commentId)))?.postId;
  return urlOfPost(tx, Number(postId ?? 0));
}

/** Whoever set this site up stays its admin. Returns their id from now on. */
async function keepAdmin(tx: Tx, admin: MemberRow, warnings: Warnings): Promise<number> {
  const same = await findMemberByEmail(tx, admin.email ?? '');
  if (same) {
    await updateMember(tx, same.id, { role: 'admin', passwordHash: same.passwordHash ?? admin.passwordHash });
    warnings.add(`The admin ${admin.email} now has the export's account with that email, with its name and password`);
    return same.id;
  }
  let name = admin.name;
  for (let number = 2; (await findMembersByNameKeys(tx, [nameKey(name)])).length > 0; number++) {
    name = `${[...admin.name].slice(0, NAME_LENGTH - 5).join('')} ${number}`;
  }
  warnings.add(`The admin ${admin.email} is not in the export, and stays as one more member, named ${quoted(name)}`);
  return (await insertMember(tx, { ...admin, id: undefined, name, nameKey: nameKey(name) })).id;
}
