// The registry of tables. Each entry says what happens to a table's rows on export, on erasing, on a guest's sign-up and
// in a member's download. ./policies.ts explains the choices.
import { getTableName, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import type { SQLiteTable } from 'drizzle-orm/sqlite-core';
import type { Reference, TablePolicies } from './policies';
import * as schema from './schema';

type Schema = typeof schema;
type Entry<Table extends SQLiteTable> = TablePolicies & { [Column in keyof Table['$inferSelect']]?: Reference };

const RENDERED_ON_IMPORT = { html: 'An import renders it from the body, because HTML from a file cannot be trusted.' };
const KEPT_FOR_LOG = { keep: 'The moderation log is permanent, and holds no text of the erased row.' };
const KEPT_FOR_THREAD = { keep: 'The thread outlives an erased text.' };
const KEPT_FOR_UNDO = { keep: 'An undo needs the list of everything that the import added.' };
const KEPT_FOR_MENTIONS = { keep: 'A text that mentions an erased member belongs to its author.' };
const KEPT_FOR_SCORE = { keep: 'A score must equal the sum of its votes.' };

const REGISTRY: { [Key in keyof Schema]: Entry<Schema[Key]> } = {
  // Exported tables, in the order of the export. An exported row may refer only to a table above its own.
  settings: { export: { key: 'name', columns: 'value' } },
  members: {
    export: {
      key: 'id',
      columns: `email name nameKey passwordHash role createdAt verifiedAt bannedUntil banReason deletedAt kind contactEmail
      watchScope avatar bio website theme defaultSort language lastLanguage`,
      omitColumns: { nameSkeleton: 'An import computes it from the name.' },
    },
  },
  images: {
    export: { key: 'id', columns: 'name memberId digest width height uploadedAt data', binaryColumn: 'data' },
    memberId: {
      to: 'members',
      onErase: { keep: 'Another text may show the image. `discardAbandonedImages` deletes it once none does.' },
      onSignUp: 'none',
      download: { custom: 'imagesOf' },
    },
  },
  posts: {
    export: {
      key: 'id',
      columns: `authorId authorName status createdAt editedAt activeAt lockedAt removedAt erasedAt revision commentCount
      version contentVersion rearrangedVersion importKey url urlKey embedKey title format body heldAt holdReason
      textRemovedAt referents`,
      omitColumns: RENDERED_ON_IMPORT,
    },
    authorId: { to: 'members', onErase: { custom: 'eraseContent' }, onSignUp: 'none', download: { custom: 'postsOf' } },
    referents: { to: 'various', onErase: KEPT_FOR_MENTIONS },
  },
  postTags: {
    export: { key: 'postId tag' },
    postId: { to: 'posts', onErase: 'delete' },
  },
  tagAliases: { export: { key: 'alias', columns: 'tag' } },
  comments: {
    export: {
      key: 'id',
      columns: `postId parentId authorId authorName status createdAt editedAt revision ups downs baseScore lockedAt
      pinnedAt version arrival removedAt erasedAt entryId holdReason importKey format body returnedVersion referents`,
      omitColumns: RENDERED_ON_IMPORT,
    },
    postId: { to: 'posts', onErase: KEPT_FOR_THREAD },
    parentId: { to: 'comments', onErase: KEPT_FOR_THREAD },
    authorId: {
      to: 'members',
      onErase: { custom: 'eraseContent' },
      onSignUp: { custom: 'reassignComments' },
      download: { custom: 'commentsOf' },
    },
    entryId: { to: 'log_entries', onErase: KEPT_FOR_LOG },
    referents: { to: 'various', onErase: KEPT_FOR_MENTIONS },
  },
  revisions: {
    export: { key: 'commentId revision', columns: 'writtenAt format body referents', omitColumns: RENDERED_ON_IMPORT },
    commentId: { to: 'comments', onErase: 'delete' },
    referents: { to: 'various', onErase: KEPT_FOR_MENTIONS },
  },
  imageUses: {
    export: { key: 'imageId postId commentId revision' },
    imageId: { to: 'images', onErase: { keep: 'An image is deleted only when it has no use.' } },
    postId: { to: 'posts', onErase: { custom: 'eraseImagesOf' } },
    commentId: { to: 'comments', onErase: { custom: 'eraseImagesOf' } },
  },
  postPins: {
    export: { key: 'postId', columns: 'pinnedAt' },
    postId: { to: 'posts', onErase: 'delete' },
  },
  savedComments: {
    export: { key: 'memberId commentId', columns: 'savedAt' },
    memberId: {
      to: 'members',
      onErase: 'delete',
      onSignUp: 'none',
      download: { as: 'savedCommentIds', ids: 'commentId' },
    },
    commentId: { to: 'comments', onErase: 'delete' },
  },
  mutedMembers: {
    export: { key: 'memberId mutedId' },
    memberId: {
      to: 'members',
      onErase: 'delete',
      onSignUp: 'none',
      download: { as: 'mutedMemberIds', ids: 'mutedId' },
    },
    mutedId: { to: 'members', onErase: 'delete', onSignUp: { moveUnlessSame: 'memberId' }, download: 'none' },
  },
  votes: {
    export: { key: 'memberId commentId', columns: 'value' },
    memberId: {
      to: 'members',
      onErase: KEPT_FOR_SCORE,
      onSignUp: 'none',
      download: { as: 'votes', rows: 'commentId value', batchSize: 1_000 },
    },
    commentId: { to: 'comments', onErase: KEPT_FOR_SCORE },
  },
  visits: {
    export: { key: 'memberId postId', columns: 'seen baseline visitedAt' },
    memberId: { to: 'members', onErase: 'delete', onSignUp: 'none', download: 'none' },
    postId: { to: 'posts', onErase: KEPT_FOR_THREAD },
  },
  follows: {
    export: { key: 'memberId postId commentId', columns: 'mode' },
    memberId: { to: 'members', onErase: 'delete', onSignUp: { moveUnlessSame: 'commentId postId' }, download: 'none' },
    postId: { to: 'posts', onErase: KEPT_FOR_THREAD },
    commentId: { to: 'comments', onErase: KEPT_FOR_THREAD },
  },
  flags: {
    export: { key: 'commentId memberId', columns: 'reason createdAt settledAt' },
    commentId: { to: 'comments', onErase: 'delete' },
    memberId: {
      to: 'members',
      onErase: 'delete',
      onSignUp: 'none',
      download: { as: 'flags', rows: 'commentId reason' },
    },
  },
  postFlags: {
    export: { key: 'postId memberId', columns: 'reason createdAt settledAt' },
    postId: { to: 'posts', onErase: 'delete' },
    memberId: {
      to: 'members',
      onErase: 'delete',
      onSignUp: 'none',
      download: { as: 'postFlags', rows: 'postId reason' },
    },
  },
  logEntries: {
    export: {
      key: 'id',
      columns: 'actorId kind postId commentId memberId count reason details createdAt undoneAt undoneBy',
    },
    actorId: { to: 'members', onErase: KEPT_FOR_LOG, onSignUp: 'move', download: 'none' },
    postId: { to: 'posts', onErase: KEPT_FOR_LOG },
    commentId: { to: 'comments', onErase: KEPT_FOR_LOG },
    memberId: { to: 'members', onErase: KEPT_FOR_LOG, onSignUp: 'move', download: 'none' },
    details: { to: 'various', onErase: { custom: 'eraseClearedProfiles' } },
    undoneBy: { to: 'members', onErase: KEPT_FOR_LOG, onSignUp: 'none', download: 'none' },
  },
  logItems: {
    export: { key: 'entryId commentId', columns: 'statusBefore entryBefore removedAtBefore arrivalBefore' },
    entryId: { to: 'log_entries', onErase: KEPT_FOR_LOG },
    commentId: { to: 'comments', onErase: KEPT_FOR_LOG },
    entryBefore: { to: 'log_entries', onErase: KEPT_FOR_LOG },
  },
  notices: {
    export: { key: 'id', columns: 'memberId kind commentId entryId createdAt readAt postId' },
    memberId: { to: 'members', onErase: 'delete', onSignUp: { moveUnlessSame: 'commentId postId' }, download: 'none' },
    commentId: { to: 'comments', onErase: 'delete' },
    entryId: { to: 'log_entries', onErase: KEPT_FOR_LOG },
    postId: { to: 'posts', onErase: 'delete' },
  },
  identities: {
    export: { key: 'issuer subject', columns: 'memberId createdAt' },
    memberId: { to: 'members', onErase: 'delete', onSignUp: 'none', download: 'none' },
  },
  mailOptOuts: {
    export: { key: 'memberId topic' },
    memberId: { to: 'members', onErase: 'delete', onSignUp: 'none', download: 'none' },
  },
  apiTokens: {
    export: { key: 'id', columns: 'memberId name tokenHash createdAt' },
    memberId: { to: 'members', onErase: 'delete', onSignUp: 'none', download: 'none' },
  },
  webhooks: {
    export: {
      key: 'id',
      columns: 'url format events secret createdAt disabledAt',
      omitColumns: { pausedUntil: 'A pause lasts a day at most, and the receiver can ask for it again.' },
    },
  },
  imports: {
    export: { key: 'id', columns: 'origin status createdAt fileName postIds commentIds fingerprint' },
    postIds: { to: 'various', onErase: KEPT_FOR_UNDO },
    commentIds: { to: 'various', onErase: KEPT_FOR_UNDO },
  },
  authenticators: {
    export: { key: 'memberId', columns: 'secret lastStep createdAt' },
    memberId: { to: 'members', onErase: 'delete', onSignUp: 'none', download: 'none' },
  },
  passkeys: {
    export: { key: 'id', columns: 'memberId name credentialId publicKey signCount createdAt usedAt' },
    memberId: { to: 'members', onErase: 'delete', onSignUp: 'none', download: { custom: 'ownData' } },
  },
  recoveryCodes: {
    export: { key: 'memberId codeHash' },
    memberId: { to: 'members', onErase: 'delete', onSignUp: 'none', download: 'none' },
  },
  invitations: {
    export: { key: 'id', columns: 'tokenHash memberId note uses mostUses createdAt expiresAt' },
    expires: true,
    memberId: { to: 'members', onErase: 'delete', onSignUp: 'none', download: 'none' },
  },

  // Tables that an export leaves out.
  sessions: {
    export: { omit: 'An export must not sign its holder in.' },
    expires: true,
    memberId: { to: 'members', onErase: 'delete', onSignUp: 'none', download: { custom: 'ownData' } },
  },
  links: {
    export: { omit: 'They are short-lived keys to accounts.' },
    expires: true,
    memberId: { to: 'members', onErase: 'delete', onSignUp: 'none', download: 'none' },
  },
  outbox: {
    export: { omit: 'A copy of the site must not send the same mail again.' },
    memberId: { to: 'members', onErase: 'delete', onSignUp: 'none', download: 'none' },
    commentId: { to: 'comments', onErase: 'delete' },
    postId: { to: 'posts', onErase: 'delete' },
  },
  webhookOutbox: {
    export: { omit: 'A copy of the site must not send the same events again.' },
    expires: true,
    webhookId: { to: 'webhooks', onErase: { custom: 'deleteWebhook' } },
    subjectId: { to: 'various', onErase: { keep: 'The row holds no text. The payload is built when it is sent.' } },
  },
  guestIps: {
    export: { omit: 'The hashes are useless without this installation’s secret.' },
    expires: true,
    memberId: {
      to: 'members',
      onErase: { keep: 'Deleting an account must not end the ban on its IP.', where: sql`banned_until is not null` },
      onSignUp: { custom: 'reassignIpBan' },
      download: 'none',
    },
  },
  idempotencyKeys: {
    export: { omit: 'They expire within a day.' },
    expires: true,
    memberId: { to: 'members', onErase: 'delete', onSignUp: 'none', download: 'none' },
    createdId: { to: 'various', onErase: { keep: 'A repeated request must not create the post or comment again.' } },
  },
  unsentTexts: {
    export: { omit: 'They expire within a day.' },
    expires: true,
  },
  attempts: { export: { omit: 'Only rate limits use them.' }, expires: true },
  secrets: { export: { omit: 'Each installation generates its own.' } },
  counters: {
    export: { omit: 'They describe this installation’s caches and load.' },
  },
  importJobs: { export: { omit: 'They refer to local files.' } },
  jobFailures: { export: { omit: 'They describe this installation.' } },
  rerenderings: {
    export: { omit: 'An import renders every text.' },
    lastId: { to: 'various', onErase: { keep: 'It is only a cursor.' } },
  },
  indexStates: {
    export: { omit: 'An import indexes every text.' },
    nextId: { to: 'various', onErase: { keep: 'It is only a cursor.' } },
  },
};

/** Every table with its SQL name, in the registry's order. */
export const TABLES: (TablePolicies & { name: string; table: SQLiteTable })[] = [];

/** Every column that refers to another row, with the SQL names of its table and of itself. */
export const REFERENCES: (Reference & { table: string; column: string })[] = [];

for (const [key, { export: exportPolicy, expires, ...references }] of Object.entries(REGISTRY)) {
  const table = schema[key as keyof Schema];
  const name = getTableName(table);
  TABLES.push({ name, table, export: exportPolicy, expires });
  for (const [column, reference] of Object.entries(references) as [string, Reference][]) {
    REFERENCES.push({ ...reference, table: name, column: toSnakeCase(column) });
  }
}
