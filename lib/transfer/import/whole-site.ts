// Imports Thicket's own export into an empty site, ids and all.
import { findStrayLogItems, repairCountsAndScores } from '@/db/queries/site/check';
import { findComment } from '@/db/queries/comments/comments';
import { engine, reader, transaction } from '@/db/engine/connection';
import type { IndexRow, SearchIndex, Tx } from '@/db/engine/engine';
import { copyFactors, hasSecondFactor } from '@/db/queries/accounts/factors';
import {
  findMemberByEmail,
  holdersOfName,
  insertMember,
  updateMember,
  type MemberRow,
} from '@/db/queries/accounts/members';
import type { PostRow } from '@/db/queries/posts/posts';
import {
  urlOfPost,
  clearSite,
  findFirstAdmin,
  insertRow,
  isConstraintError,
  isEmptySite,
  restoreSessions,
} from '@/db/queries/transfer/whole-site';
import { touchSite } from '@/db/queries/posts/versions';
import { keysOfName } from '@/lib/access/identity';
import { revokeCredentials } from '@/lib/auth/credentials';
import { readExport, type ExportedRow } from '../export/read-export';
import { MAX_NAME_LENGTH } from '@/lib/core/limits';
import { htmlOf } from '@/lib/text/prepare';
import { referentsOfStored } from '@/lib/text/referents';
import type { Input } from '../parsing/input';
import { webPath, webUrl } from '@/lib/core/urls/url-key';
import { indexedWords } from '@/lib/text/words/words';
import { refuse } from '@/lib/core/use-case';
import type { Progress, Summary } from '../import-summary';
import { checkExport } from './check-export';
import { quoted, type Warnings } from '../import-warnings';
import { BATCH_ROWS } from './ledger';

const REPLACES_SITE =
  'This site is empty, so the export would replace it: its settings, logo, webhooks, API tokens and sample post too. ' +
  'Members would sign in with the passwords in the export. This cannot be undone, so make a backup first';

/**
 * Returns undefined if the site is not empty. It uses one transaction, because a concurrent write could take an id that
 * the export needs.
 */
export async function importWholeSite(
  input: Input,
  onProgress: (progress: Progress) => void,
): Promise<Summary | undefined> {
  if (!(await isEmptySite(reader()))) return undefined;
  const firstAdmin = await findFirstAdmin(reader());
  let namesake: MemberRow | undefined;
  const summary = await checkExport(input, (member) => {
    if (member.email && member.email === firstAdmin?.email) namesake = member;
  });
  if (summary.read === 0) input.warnings.add('The file holds no comments to import');

  if (input.options.dryRun) {
    input.warnings.add(REPLACES_SITE);
    if (firstAdmin) input.warnings.add(describeAdminChange(firstAdmin, namesake));
  } else {
    await transaction(async (tx) => {
      if (!(await isEmptySite(tx)))
        refuse('conflict', 'Someone wrote on this site while the export was being checked.');
      const { admin, sessions, factors } = await clearSite(tx);
      await insertRows(tx, input, (done) => onProgress({ step: 'writing', done, total: summary.read }));
      await engine().resumeIds(tx);
      if ((await findStrayLogItems(tx)).length > 0) refuse('invalid', 'A log_items row refers to one that is missing.');
      await repairCountsAndScores(tx);
      if (admin) {
        const id = await keepAdmin(tx, admin, input.warnings);
        await restoreSessions(tx, sessions, id);
        if (!(await hasSecondFactor(tx, id))) await copyFactors(tx, factors, id);
      }
      await touchSite(tx);
    });
  }
  return { ...summary, warnings: input.warnings.list() };
}

async function insertRows(tx: Tx, input: Input, onComments: (done: number) => void): Promise<void> {
  const unindexed: Record<SearchIndex, IndexRow[]> = { posts: [], comments: [] };
  let [comments, maths] = [0, false];
  for await (const entry of readExport(input.text({ isQuiet: true }))) {
    const { table, row, line } = entry;
    if ('url' in row && !(table.name === 'posts' ? webPath : webUrl)(row.url as string | null)) row.url = null;
    if (table.name === 'settings' && row.name === 'maths') maths = JSON.parse(row.value as string) === 'on';
    if (table.name === 'members' && row.nameKey) row.nameSkeleton = keysOfName(row.name as string).nameSkeleton;
    if ('body' in row) Object.assign(row, await rendered(tx, entry, maths));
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

async function rendered(
  tx: Tx,
  { table, row }: ExportedRow,
  maths: boolean,
): Promise<Pick<PostRow, 'html' | 'referents'>> {
  const text = row as PostRow;
  // A revision has its author and its post from its comment.
  const owner = (table.name === 'revisions' && (await findComment(tx, Number(row.commentId)))) || row;
  const writtenAt = Number(row.writtenAt ?? row.editedAt ?? row.createdAt);
  const referents = await referentsOfStored(tx, { ...text, authorId: owner.authorId as number | null, writtenAt });
  const needsPostUrl = text.format === 'html' && table.name !== 'posts';
  const baseUrl = needsPostUrl ? await urlOfPost(tx, Number(owner.postId ?? 0)) : text.url;
  return { referents, html: htmlOf({ ...text, referents, maths }, baseUrl) };
}

/** Anyone can sign up with an email address. Only an admin's account, or a verified one, is known to be its owner's. */
function isProven({ role, verifiedAt }: MemberRow): boolean {
  return role === 'admin' || Boolean(verifiedAt);
}

/** Describes what `keepAdmin` would do. `namesake` is the export's account with the admin's email address. */
function describeAdminChange({ email }: MemberRow, namesake?: MemberRow): string {
  if (!namesake) return `The admin ${email} is not in the export, and would stay as one more member`;
  const password = isProven(namesake) && namesake.passwordHash ? ' and password' : '';
  return `The admin ${email} would get the export's account with that email, whose name${password} would replace their own`;
}

/** Keeps this site's first admin as an admin, and returns their new id. */
async function keepAdmin(tx: Tx, admin: MemberRow, warnings: Warnings): Promise<number> {
  const same = await findMemberByEmail(tx, admin.email ?? '');
  if (same) {
    const exportedHash = isProven(same) ? same.passwordHash : null;
    if (!isProven(same)) await revokeCredentials(tx, same.id, 'claim');
    await updateMember(tx, same.id, { role: 'admin', passwordHash: exportedHash ?? admin.passwordHash });
    const password = exportedHash ? ' and password' : '';
    warnings.add(`The admin ${admin.email} now has the export's account with that email, with its name${password}`);
    return same.id;
  }
  let name = admin.name;
  for (let number = 2; (await holdersOfName(tx, keysOfName(name))).length > 0; number++) {
    name = `${[...admin.name].slice(0, MAX_NAME_LENGTH - 5).join('')} ${number}`;
  }
  warnings.add(`The admin ${admin.email} is not in the export, and stays as one more member, named ${quoted(name)}`);
  return (await insertMember(tx, { ...admin, id: undefined, avatar: null, name, ...keysOfName(name) })).id;
}
