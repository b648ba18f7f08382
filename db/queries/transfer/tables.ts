// The tables and columns of an export. They are ordered so that every row refers only to earlier rows.
import { getTableColumns, getTableName, type Column } from 'drizzle-orm';
import type { SQLiteTable } from 'drizzle-orm/sqlite-core';
import * as schema from '@/db/schema';

export interface ExportedTable {
  name: string;
  table: SQLiteTable;
  columns: Record<string, Column>;
  /** The columns that identify a row, and by which rows are sorted. */
  key: string[];
  /** The file has it in Base64. */
  binaryColumn?: string;
}

/** `columns` is an explicit list, so that a new column is exported only once someone adds it here. */
function exported(table: SQLiteTable, key: string, columns: string): ExportedTable {
  const all = getTableColumns(table);
  const chosen = `${key} ${columns}`
    .trim()
    .split(/\s+/)
    .map((name) => [name, all[name]]);
  return { name: getTableName(table), table, key: key.split(' '), columns: Object.fromEntries(chosen) };
}

export const EXPORTED: ExportedTable[] = [
  exported(schema.settings, 'name', 'value'),
  exported(
    schema.members,
    'id',
    `email name nameKey passwordHash role createdAt verifiedAt bannedUntil banReason deletedAt kind contactEmail
     watchScope avatar bio website theme defaultSort language lastLanguage`,
  ),
  { ...exported(schema.images, 'id', 'name memberId digest width height uploadedAt data'), binaryColumn: 'data' },
  exported(
    schema.posts,
    'id',
    `authorId authorName status createdAt editedAt activeAt lockedAt removedAt erasedAt revision commentCount version
    contentVersion rearrangedVersion importKey url urlKey embedKey title format body heldAt holdReason textRemovedAt
    referents`,
  ),
  exported(schema.postTags, 'postId tag', ''),
  exported(schema.tagAliases, 'alias', 'tag'),
  exported(
    schema.comments,
    'id',
    `postId parentId authorId authorName status createdAt editedAt revision ups downs baseScore lockedAt pinnedAt
    version arrival removedAt erasedAt entryId holdReason importKey format body returnedVersion referents`,
  ),
  exported(schema.revisions, 'commentId revision', 'writtenAt format body referents'),
  exported(schema.imageUses, 'imageId postId commentId revision', ''),
  exported(schema.postPins, 'postId', 'pinnedAt'),
  exported(schema.savedComments, 'memberId commentId', 'savedAt'),
  exported(schema.mutedMembers, 'memberId mutedId', ''),
  exported(schema.votes, 'memberId commentId', 'value'),
  exported(schema.visits, 'memberId postId', 'seen baseline visitedAt'),
  exported(schema.follows, 'memberId postId commentId', 'mode'),
  exported(schema.flags, 'commentId memberId', 'reason createdAt settledAt'),
  exported(schema.postFlags, 'postId memberId', 'reason createdAt settledAt'),
  exported(
    schema.logEntries,
    'id',
    'actorId kind postId commentId memberId count reason details createdAt undoneAt undoneBy',
  ),
  exported(schema.logItems, 'entryId commentId', 'statusBefore entryBefore removedAtBefore arrivalBefore'),
  exported(schema.notices, 'id', 'memberId kind commentId entryId createdAt readAt postId'),
  exported(schema.identities, 'issuer subject', 'memberId createdAt'),
  exported(schema.mailOptOuts, 'memberId topic', ''),
  exported(schema.apiTokens, 'id', 'memberId name tokenHash createdAt'),
  exported(schema.webhooks, 'id', 'url format events secret createdAt'),
  exported(schema.imports, 'id', 'origin status createdAt fileName postIds commentIds fingerprint'),
  exported(schema.authenticators, 'memberId', 'secret lastStep createdAt'),
  exported(schema.passkeys, 'id', 'memberId name credentialId publicKey signCount createdAt usedAt'),
  exported(schema.recoveryCodes, 'memberId codeHash', ''),
  exported(schema.invitations, 'id', 'tokenHash memberId note uses mostUses createdAt expiresAt'),
];

const REMADE = 'An import makes it again from the body, because HTML from a file cannot be trusted.';

/** Tables, and columns of exported tables, that an export leaves out, each with its reason. */
export const LEFT_OUT: Record<string, string> = {
  'posts.html': REMADE,
  'comments.html': REMADE,
  'revisions.html': REMADE,
  'members.nameSkeleton': 'An import makes it again from the name.',
  rerenderings: 'An import renders every text anew.',
  index_states: 'An import indexes every text anew.',
  sessions: 'Whoever holds a copy must not be signed in by it.',
  links: 'They are short-lived keys to accounts.',
  secrets: 'Each installation makes its own.',
  attempts: 'They only count attempts, by IP and email address.',
  counters: 'They matter only to the caches of running processes.',
  outbox: 'A copy of the site must not send the same mail again.',
  webhook_outbox: 'A copy of the site must not send the same events again.',
  guest_ips: 'The hashes mean nothing without this installation’s secret.',
  kept_texts: 'They expire within a day.',
  idempotency_keys: 'They expire within a day.',
  chore_failures: 'They concern this machine.',
  import_jobs: 'They refer to files on this machine.',
};
