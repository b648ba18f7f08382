// The PostgreSQL version of ../sqlite/schema.ts, where the tables are documented. A test checks that the two match.
import { sql } from 'drizzle-orm';
import { bigint, customType, index, integer, primaryKey, pgTable, text, uniqueIndex } from 'drizzle-orm/pg-core';
import type { AnyPgColumn } from 'drizzle-orm/pg-core';
import * as vocabulary from '../vocabulary';

const id = () => integer().primaryKey().generatedByDefaultAsIdentity();
const int64 = () => bigint({ mode: 'number' });
/** Text rather than jsonb, which refuses some strings that JSON allows. */
const jsonText = customType<{ data: unknown; driverData: string }>({
  dataType: () => 'text',
  toDriver: (value) => JSON.stringify(value),
  fromDriver: (value) => JSON.parse(value),
});
const bytes = customType<{ data: Buffer }>({ dataType: () => 'bytea' });
const counter = () => integer().notNull().default(0);
const member = () => integer().references((): AnyPgColumn => members.id);
const post = () => integer().references((): AnyPgColumn => posts.id);
const comment = () => integer().references((): AnyPgColumn => comments.id);
const entry = () => integer().references((): AnyPgColumn => logEntries.id);

const content = () => ({
  format: text({ enum: vocabulary.FORMATS }).notNull().default('markdown'),
  html: text().notNull(),
  body: text().notNull(),
  referents: jsonText().$type<vocabulary.Referents>(),
});

export const members = pgTable(
  'members',
  {
    id: id(),
    email: text().unique(),
    name: text().notNull(),
    nameKey: text().unique(),
    passwordHash: text(),
    role: text({ enum: vocabulary.ROLES }).notNull().default('member'),
    createdAt: int64().notNull(),
    verifiedAt: int64(),
    bannedUntil: int64(),
    banReason: text(),
    deletedAt: int64(),
    kind: text({ enum: vocabulary.ACCOUNT_KINDS }).notNull().default('member'),
    contactEmail: text(),
    watchScope: text({ enum: vocabulary.WATCH_SCOPES }),
    nameSkeleton: text(),
    avatar: text(),
    bio: text(),
    website: text(),
    theme: text({ enum: vocabulary.THEMES }).notNull().default('system'),
    defaultSort: text({ enum: vocabulary.SORTS }).notNull().default('best'),
    language: text(),
    lastLanguage: text(),
  },
  (t) => [
    index('members_skeleton')
      .on(t.nameSkeleton)
      .where(sql`name_skeleton is not null`),
    index('members_staff')
      .on(t.role)
      .where(sql`role <> 'member'`),
  ],
);

export const posts = pgTable(
  'posts',
  {
    id: id(),
    authorId: member(),
    authorName: text(),
    status: text({ enum: vocabulary.POST_STATUSES }).notNull(),
    createdAt: int64().notNull(),
    editedAt: int64(),
    activeAt: int64().notNull(),
    lockedAt: int64(),
    removedAt: int64(),
    heldAt: int64(),
    holdReason: text(),
    textRemovedAt: int64(),
    erasedAt: int64(),
    revision: counter(),
    commentCount: counter(),
    version: counter(),
    contentVersion: counter(),
    rearrangedVersion: counter(),
    importKey: text().unique(),
    url: text(),
    urlKey: text(),
    embedKey: text(),
    title: text().notNull(),
    ...content(),
  },
  (t) => [
    index('posts_new').on(t.status, t.createdAt),
    index('posts_active').on(t.status, t.activeAt),
    index('posts_discussed').on(t.status, t.commentCount),
    index('posts_author').on(t.authorId, t.createdAt),
    // A URL can be longer than a B-tree entry may be.
    index('posts_url').using('hash', t.urlKey),
    index('posts_embed').using('hash', t.embedKey),
    index('posts_held')
      .on(t.heldAt)
      .where(sql`held_at is not null`),
  ],
);

export const comments = pgTable(
  'comments',
  {
    id: id(),
    postId: post().notNull(),
    parentId: comment(),
    authorId: member(),
    authorName: text(),
    status: text({ enum: vocabulary.COMMENT_STATUSES }).notNull(),
    createdAt: int64().notNull(),
    editedAt: int64(),
    revision: counter(),
    ups: counter(),
    downs: counter(),
    baseScore: int64().notNull().default(0),
    lockedAt: int64(),
    pinnedAt: int64(),
    version: counter(),
    arrival: integer(),
    returnedVersion: integer(),
    removedAt: int64(),
    erasedAt: int64(),
    entryId: integer(),
    holdReason: text(),
    importKey: text(),
    ...content(),
  },
  (t) => [
    index('comments_post').on(t.postId, t.version),
    index('comments_post_created').on(t.postId, t.createdAt),
    index('comments_parent').on(t.parentId),
    index('comments_created').on(t.createdAt),
    index('comments_author')
      .on(t.authorId, t.createdAt)
      .where(sql`author_id is not null`),
    index('comments_imported_author')
      .on(sql`lower(author_name)`)
      .where(sql`author_id is null`),
    index('comments_hidden')
      .on(t.status, t.id)
      .where(sql`status <> 'visible'`),
    index('comments_to_erase')
      .on(t.removedAt)
      .where(sql`removed_at is not null and erased_at is null`),
    uniqueIndex('comments_import')
      .on(t.importKey)
      .where(sql`import_key is not null`),
  ],
);

export const revisions = pgTable(
  'revisions',
  { commentId: comment().notNull(), revision: integer().notNull(), writtenAt: int64().notNull(), ...content() },
  (t) => [primaryKey({ columns: [t.commentId, t.revision] })],
);

export const votes = pgTable(
  'votes',
  { memberId: member().notNull(), commentId: comment().notNull(), value: integer().$type<1 | -1>().notNull() },
  (t) => [primaryKey({ columns: [t.memberId, t.commentId] }), index('votes_comment').on(t.commentId)],
);

export const visits = pgTable(
  'visits',
  {
    memberId: member().notNull(),
    postId: post().notNull(),
    seen: integer().notNull(),
    baseline: integer().notNull(),
    visitedAt: int64().notNull(),
  },
  (t) => [primaryKey({ columns: [t.memberId, t.postId] })],
);

export const follows = pgTable(
  'follows',
  {
    memberId: member().notNull(),
    postId: post(),
    commentId: comment(),
    mode: text({ enum: vocabulary.FOLLOW_MODES }).notNull(),
  },
  (t) => [
    uniqueIndex('follows_post').on(t.postId, t.memberId),
    uniqueIndex('follows_comment').on(t.commentId, t.memberId),
  ],
);

export const notices = pgTable(
  'notices',
  {
    id: id(),
    memberId: member().notNull(),
    kind: text({ enum: vocabulary.NOTICE_KINDS }).notNull(),
    commentId: comment(),
    entryId: entry(),
    createdAt: int64().notNull(),
    readAt: int64(),
    postId: post(),
  },
  (t) => [
    uniqueIndex('notices_once').on(t.commentId, t.memberId),
    index('notices_inbox').on(t.memberId, t.readAt),
    index('notices_newest').on(t.memberId, t.id),
    index('notices_entry').on(t.entryId),
    uniqueIndex('notices_post')
      .on(t.postId, t.memberId)
      .where(sql`post_id is not null`),
  ],
);

export const flags = pgTable(
  'flags',
  {
    commentId: comment().notNull(),
    memberId: member().notNull(),
    reason: text().notNull(),
    createdAt: int64().notNull(),
    settledAt: int64(),
  },
  (t) => [primaryKey({ columns: [t.commentId, t.memberId] }), index('flags_open').on(t.settledAt)],
);

export const postFlags = pgTable(
  'post_flags',
  {
    postId: post().notNull(),
    memberId: member().notNull(),
    reason: text().notNull(),
    createdAt: int64().notNull(),
    settledAt: int64(),
  },
  (t) => [primaryKey({ columns: [t.postId, t.memberId] }), index('post_flags_open').on(t.settledAt)],
);

export const logEntries = pgTable('log_entries', {
  id: id(),
  actorId: member().notNull(),
  kind: text({ enum: vocabulary.LOG_KINDS }).notNull(),
  postId: post(),
  commentId: comment(),
  memberId: member(),
  count: counter(),
  reason: text().notNull(),
  details: jsonText().$type<vocabulary.LogDetails>().notNull(),
  createdAt: int64().notNull(),
  undoneAt: int64(),
  undoneBy: member(),
});

export const logItems = pgTable(
  'log_items',
  {
    // Checking two foreign keys per row would take a quarter of a large delete's time. `thicket check` verifies them.
    entryId: integer().notNull(),
    commentId: integer().notNull(),
    statusBefore: text({ enum: vocabulary.COMMENT_STATUSES }).notNull(),
    entryBefore: integer(),
    removedAtBefore: int64(),
    arrivalBefore: integer(),
  },
  (t) => [primaryKey({ columns: [t.entryId, t.commentId] })],
);

export const sessions = pgTable(
  'sessions',
  {
    tokenHash: text().primaryKey(),
    memberId: member().notNull(),
    expiresAt: int64().notNull(),
    createdAt: int64(),
    method: text({ enum: vocabulary.SIGN_IN_METHODS }),
    userAgent: text(),
    status: text({ enum: vocabulary.SESSION_STATUSES }).notNull().default('open'),
    parentHash: text(),
    isSignUp: counter(),
  },
  (t) => [index('sessions_member').on(t.memberId)],
);

export const links = pgTable('links', {
  tokenHash: text().primaryKey(),
  purpose: text({ enum: vocabulary.LINK_PURPOSES }).notNull(),
  memberId: member(),
  expiresAt: int64().notNull(),
  mailedTo: text(),
  sessionHash: text(),
});

export const attempts = pgTable(
  'attempts',
  { id: id(), bucket: text().notNull(), expiresAt: int64().notNull() },
  (t) => [index('attempts_bucket').on(t.bucket, t.expiresAt)],
);

export const settings = pgTable('settings', { name: text().primaryKey(), value: text().notNull() });

export const secrets = pgTable('secrets', { name: text().primaryKey(), value: text().notNull() });

export const counters = pgTable('counters', { name: text().primaryKey(), value: int64().notNull() });

export const importJobs = pgTable('import_jobs', {
  id: id(),
  fileName: text().notNull(),
  state: jsonText().notNull(),
  createdAt: int64().notNull(),
  updatedAt: int64().notNull(),
});

export const identities = pgTable(
  'identities',
  { issuer: text().notNull(), subject: text().notNull(), memberId: member().notNull(), createdAt: int64().notNull() },
  (t) => [primaryKey({ columns: [t.issuer, t.subject] }), index('identities_member').on(t.memberId)],
);

export const mailOptOuts = pgTable(
  'mail_opt_outs',
  { memberId: member().notNull(), topic: text({ enum: vocabulary.MAIL_TOPICS }).notNull() },
  (t) => [primaryKey({ columns: [t.memberId, t.topic] })],
);

export const outbox = pgTable(
  'outbox',
  {
    id: id(),
    memberId: member().notNull(),
    commentId: comment(),
    postId: post(),
    topic: text({ enum: vocabulary.MAIL_TOPICS }),
    recipient: text().notNull(),
    failures: counter(),
    failingSince: int64(),
    lastError: text(),
    dueAt: int64().notNull(),
    subject: text().notNull(),
    text: text().notNull(),
    isAlert: counter(),
  },
  (t) => [index('outbox_due').on(t.dueAt)],
);

export const apiTokens = pgTable('api_tokens', {
  id: id(),
  memberId: member().notNull(),
  name: text().notNull(),
  tokenHash: text().notNull().unique(),
  createdAt: int64().notNull(),
});

export const idempotencyKeys = pgTable(
  'idempotency_keys',
  {
    memberId: member().notNull(),
    key: text().notNull(),
    requestHash: text().notNull(),
    createdId: integer().notNull(),
    expiresAt: int64().notNull(),
  },
  (t) => [primaryKey({ columns: [t.memberId, t.key] })],
);

export const guestIps = pgTable(
  'guest_ips',
  {
    memberId: member().primaryKey(),
    ipHash: text().notNull(),
    bannedUntil: int64(),
    expiresAt: int64().notNull(),
  },
  (t) => [index('guest_ips_hash').on(t.ipHash)],
);

export const unsentTexts = pgTable('kept_texts', {
  tokenHash: text().primaryKey(),
  expiresAt: int64().notNull(),
  body: text().notNull(),
});

export const webhooks = pgTable('webhooks', {
  id: id(),
  url: text().notNull(),
  format: text({ enum: vocabulary.WEBHOOK_FORMATS }).notNull(),
  events: jsonText().$type<vocabulary.WebhookEvent[]>().notNull(),
  secret: text().notNull(),
  createdAt: int64().notNull(),
});

export const webhookOutbox = pgTable(
  'webhook_outbox',
  {
    id: id(),
    webhookId: integer()
      .notNull()
      .references(() => webhooks.id),
    event: text({ enum: vocabulary.WEBHOOK_EVENTS }).notNull(),
    subjectId: integer().notNull(),
    createdAt: int64().notNull(),
    dueAt: int64().notNull(),
    failures: counter(),
    lastError: text(),
    expiresAt: int64().notNull(),
  },
  (t) => [index('webhook_outbox_due').on(t.webhookId, t.dueAt)],
);

export const images = pgTable(
  'images',
  {
    id: id(),
    name: text().notNull().unique(),
    memberId: member(),
    digest: text().notNull(),
    width: integer().notNull(),
    height: integer().notNull(),
    uploadedAt: int64().notNull(),
    data: bytes().notNull(),
  },
  (t) => [index('images_member').on(t.memberId, t.digest)],
);

export const imageUses = pgTable(
  'image_uses',
  {
    imageId: integer()
      .notNull()
      .references(() => images.id),
    postId: post(),
    commentId: comment(),
    revision: counter(),
  },
  (t) => [
    index('image_uses_image').on(t.imageId),
    index('image_uses_post').on(t.postId),
    index('image_uses_comment').on(t.commentId),
  ],
);

export const rerenderings = pgTable('rerenderings', {
  subject: text({ enum: vocabulary.RERENDERED }).primaryKey(),
  version: integer().notNull(),
  maths: integer().notNull(),
  lastId: integer(),
  lastRevision: counter(),
});

export const indexStates = pgTable('index_states', {
  subject: text({ enum: vocabulary.SEARCH_INDEXES }).primaryKey(),
  version: integer().notNull(),
  stemming: text().notNull(),
  nextId: counter(),
  hasPlainWords: counter(),
});

export const postPins = pgTable('post_pins', { postId: post().primaryKey(), pinnedAt: int64().notNull() });

export const postTags = pgTable('post_tags', { postId: post().notNull(), tag: text().notNull() }, (t) => [
  primaryKey({ columns: [t.postId, t.tag] }),
  index('post_tags_tag').on(t.tag, t.postId),
]);

export const tagAliases = pgTable('tag_aliases', { alias: text().primaryKey(), tag: text().notNull() });

export const savedComments = pgTable(
  'saved_comments',
  { memberId: member().notNull(), commentId: comment().notNull(), savedAt: int64().notNull() },
  (t) => [primaryKey({ columns: [t.memberId, t.commentId] }), index('saved_comments_comment').on(t.commentId)],
);

export const mutedMembers = pgTable(
  'muted_members',
  { memberId: member().notNull(), mutedId: member().notNull() },
  (t) => [primaryKey({ columns: [t.memberId, t.mutedId] }), index('muted_members_muted').on(t.mutedId)],
);

export const imports = pgTable('imports', {
  id: id(),
  origin: text().notNull(),
  status: text({ enum: vocabulary.IMPORT_STATUSES }).notNull(),
  createdAt: int64(),
  fileName: text(),
  postIds: jsonText().$type<vocabulary.IdRange[]>().notNull(),
  commentIds: jsonText().$type<vocabulary.IdRange[]>().notNull(),
  fingerprint: text(),
});

export const authenticators = pgTable('authenticators', {
  memberId: member().primaryKey(),
  secret: text().notNull(),
  lastStep: int64().notNull(),
  createdAt: int64().notNull(),
});

export const passkeys = pgTable(
  'passkeys',
  {
    id: id(),
    memberId: member().notNull(),
    name: text().notNull(),
    credentialId: text().notNull().unique(),
    publicKey: text().notNull(),
    signCount: int64().notNull(),
    createdAt: int64().notNull(),
    usedAt: int64(),
  },
  (t) => [index('passkeys_member').on(t.memberId)],
);

export const recoveryCodes = pgTable(
  'recovery_codes',
  { memberId: member().notNull(), codeHash: text().notNull() },
  (t) => [primaryKey({ columns: [t.memberId, t.codeHash] })],
);

export const invitations = pgTable('invitations', {
  id: id(),
  tokenHash: text().notNull().unique(),
  memberId: member().notNull(),
  note: text().notNull(),
  uses: counter(),
  mostUses: integer().notNull(),
  createdAt: int64().notNull(),
  expiresAt: int64().notNull(),
});

export const jobFailures = pgTable('chore_failures', {
  chore: text().primaryKey(),
  cause: text().notNull(),
  failedAt: int64().notNull(),
});
