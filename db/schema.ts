// The tables, for both engines. After a change, run `npm run migration` and update the registry in ./tables.ts.
// Times are milliseconds since 1970, UTC. A boolean state is stored as the time at which it began, or null.
import { sql } from 'drizzle-orm';
import type { AnySQLiteColumn } from 'drizzle-orm/sqlite-core';
import {
  bytes,
  ENGINE_NAME,
  hashIndex,
  id,
  index,
  int64,
  integer,
  json,
  primaryKey,
  table,
  text,
  uniqueIndex,
} from './engine/columns';
import * as vocabulary from './vocabulary';

const counter = () => integer().notNull().default(0);
const member = () => integer().references((): AnySQLiteColumn => members.id);
const post = () => integer().references((): AnySQLiteColumn => posts.id);
const comment = () => integer().references((): AnySQLiteColumn => comments.id);
const entry = () => integer().references((): AnySQLiteColumn => logEntries.id);

/** These columns come last in each table, so that reading the small ones never has to skip a long text. */
const content = () => ({
  format: text({ enum: vocabulary.FORMATS }).notNull().default('markdown'),
  html: text().notNull(),
  body: text().notNull(),
  referents: json().$type<vocabulary.Referents>(),
});

/** A deleted account keeps its row, emptied, so that votes and the log still add up. */
export const members = table(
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
    /** Where the mail of a guest or a host account goes. Unlike `email`, it is not unique and signs nobody in. */
    contactEmail: text(),
    /** Null means the default for the role. */
    watchScope: text({ enum: vocabulary.WATCH_SCOPES }),
    /** The name with lookalike characters normalised, if that differs from `nameKey`. See `skeletonOf`. */
    nameSkeleton: text(),
    /** The name of a row of `images`. */
    avatar: text(),
    bio: text(),
    website: text(),
    theme: text({ enum: vocabulary.THEMES }).notNull().default('system'),
    defaultSort: text({ enum: vocabulary.SORTS }).notNull().default('best'),
    /** The member's own choice. Null follows the site. */
    language: text(),
    /** The language of the page on which they last signed up or in. Their mail is in it if the site follows browsers. */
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

export const posts = table(
  'posts',
  {
    id: id(),
    authorId: member(),
    /** The name of an imported author. It stays if an admin assigns their posts to a member. */
    authorName: text(),
    status: text({ enum: vocabulary.POST_STATUSES }).notNull(),
    createdAt: int64().notNull(),
    editedAt: int64(),
    activeAt: int64().notNull(),
    lockedAt: int64(),
    removedAt: int64(),
    /**
     * Set while the title, text and author wait for a moderator. `holdReason` is kept after an approval, for its undo.
     */
    heldAt: int64(),
    holdReason: text(),
    /** The title, text and author have been deleted, and the thread has stayed. */
    textRemovedAt: int64(),
    erasedAt: int64(),
    revision: counter(),
    /** Visible comments. */
    commentCount: counter(),
    /** Increases with every change to the post or its comments. */
    version: counter(),
    /** The version of the last change that was not a vote. */
    contentVersion: counter(),
    /** The version of the last move or pin. Open pages and cursors from before it are stale. */
    rearrangedVersion: counter(),
    importKey: text().unique(),
    /**
     * The URL of the article that the thread belongs to, and that URL in comparable form. An import may know only the
     * path. A key that is a path finds the thread on any listed site.
     */
    url: text(),
    urlKey: text(),
    /** The identifier by which another site names the thread. */
    embedKey: text(),
    title: text().notNull(),
    ...content(),
  },
  (t) => [
    index('posts_new').on(t.status, t.createdAt),
    index('posts_active').on(t.status, t.activeAt),
    index('posts_discussed').on(t.status, t.commentCount),
    index('posts_author').on(t.authorId, t.createdAt),
    hashIndex('posts_url', t.urlKey),
    hashIndex('posts_embed', t.embedKey),
    index('posts_held')
      .on(t.heldAt)
      .where(sql`held_at is not null`),
  ],
);

export const comments = table(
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
    /** The score that an imported comment came with. `ups` and `downs` count only rows of `votes`. */
    baseScore: int64().notNull().default(0),
    lockedAt: int64(),
    pinnedAt: int64(),
    /** The post's version when this row last changed. */
    version: counter(),
    /** The post's version when readers could first see this comment in it; null if they never could. */
    arrival: integer(),
    /**
     * The post's version when this comment was last restored. It does not count as new then, but open pages must fetch
     * it.
     */
    returnedVersion: integer(),
    removedAt: int64(),
    erasedAt: int64(),
    /** The log entry that gave the comment its present status. */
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

/** The earlier texts of edited comments. */
export const revisions = table(
  'revisions',
  { commentId: comment().notNull(), revision: integer().notNull(), writtenAt: int64().notNull(), ...content() },
  (t) => [primaryKey({ columns: [t.commentId, t.revision] })],
);

export const votes = table(
  'votes',
  { memberId: member().notNull(), commentId: comment().notNull(), value: integer().$type<1 | -1>().notNull() },
  (t) => [primaryKey({ columns: [t.memberId, t.commentId] }), index('votes_comment').on(t.commentId)],
);

/**
 * `seen` is the post's version at the member's last view. `baseline` is its version when their previous visit ended.
 */
export const visits = table(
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

/** Each row names a post or a comment, never both, so that a moved subtree keeps its followers. */
export const follows = table(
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

export const notices = table(
  'notices',
  {
    id: id(),
    memberId: member().notNull(),
    kind: text({ enum: vocabulary.NOTICE_KINDS }).notNull(),
    /** Null in a notice about a post, and in one of removal or approval, which has `entryId` instead. */
    commentId: comment(),
    entryId: entry(),
    createdAt: int64().notNull(),
    readAt: int64(),
    /** Only in a notice of a new post, or of a mention in one. */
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

export const flags = table(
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

export const postFlags = table(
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

export const logEntries = table('log_entries', {
  id: id(),
  actorId: member().notNull(),
  kind: text({ enum: vocabulary.LOG_KINDS }).notNull(),
  postId: post(),
  commentId: comment(),
  memberId: member(),
  count: counter(),
  reason: text().notNull(),
  details: json().$type<vocabulary.LogDetails>().notNull(),
  createdAt: int64().notNull(),
  undoneAt: int64(),
  undoneBy: member(),
});

/** The previous state of each comment whose status, post or author a log entry changed. */
export const logItems = table(
  'log_items',
  {
    // On PostgreSQL, two foreign keys per row would take a quarter of a large delete's time. `thicket check` verifies them.
    entryId: (ENGINE_NAME === 'sqlite' ? entry() : integer()).notNull(),
    commentId: (ENGINE_NAME === 'sqlite' ? comment() : integer()).notNull(),
    statusBefore: text({ enum: vocabulary.COMMENT_STATUSES }).notNull(),
    entryBefore: integer(),
    removedAtBefore: int64(),
    /** Only for a move to another post. */
    arrivalBefore: integer(),
  },
  (t) => [primaryKey({ columns: [t.entryId, t.commentId] })],
);

export const sessions = table(
  'sessions',
  {
    tokenHash: text().primaryKey(),
    memberId: member().notNull(),
    expiresAt: int64().notNull(),
    /** These three are null in a session from an earlier release. */
    createdAt: int64(),
    method: text({ enum: vocabulary.SIGN_IN_METHODS }),
    userAgent: text(),
    /** A `pending` session signs nobody in. It only lets its holder give the second factor. */
    status: text({ enum: vocabulary.SESSION_STATUSES }).notNull().default('open'),
    /** In a frame's session, the token hash of the site's session that created it. The two end together. */
    parentHash: text(),
    /** 1 if this session began with the account's sign-up. */
    isSignUp: counter(),
  },
  (t) => [index('sessions_member').on(t.memberId)],
);

/** One-time links. */
export const links = table('links', {
  tokenHash: text().primaryKey(),
  purpose: text({ enum: vocabulary.LINK_PURPOSES }).notNull(),
  memberId: member(),
  expiresAt: int64().notNull(),
  /** The email address that a reset or sign-in link was mailed to. Using the link proves it. */
  mailedTo: text(),
  /** The session that asked for a handover or a provider link. The link expires with that session. */
  sessionHash: text(),
});

/** The attempts that rate limits count. */
export const attempts = table('attempts', { id: id(), bucket: text().notNull(), expiresAt: int64().notNull() }, (t) => [
  index('attempts_bucket').on(t.bucket, t.expiresAt),
]);

/** Each value is JSON. */
export const settings = table('settings', { name: text().primaryKey(), value: text().notNull() });

export const secrets = table('secrets', { name: text().primaryKey(), value: text().notNull() });

export const counters = table('counters', { name: text().primaryKey(), value: int64().notNull() });

/** Uploaded imports. `state` is the job's progress or outcome, kept here so that any process can show it. */
export const importJobs = table('import_jobs', {
  id: id(),
  fileName: text().notNull(),
  state: json().notNull(),
  createdAt: int64().notNull(),
  updatedAt: int64().notNull(),
});

/**
 * OAuth identities that sign a member in. `issuer` is the provider's permanent identifier, whatever its display name
 * is.
 */
export const identities = table(
  'identities',
  { issuer: text().notNull(), subject: text().notNull(), memberId: member().notNull(), createdAt: int64().notNull() },
  (t) => [primaryKey({ columns: [t.issuer, t.subject] }), index('identities_member').on(t.memberId)],
);

export const mailOptOuts = table(
  'mail_opt_outs',
  { memberId: member().notNull(), topic: text({ enum: vocabulary.MAIL_TOPICS }).notNull() },
  (t) => [primaryKey({ columns: [t.memberId, t.topic] })],
);

/** Mail that no server has accepted yet. */
export const outbox = table(
  'outbox',
  {
    id: id(),
    memberId: member().notNull(),
    /** The comment that the mail quotes. If that is hidden by the time of sending, the mail is dropped. */
    commentId: comment(),
    /** Like `commentId`, for a mail about a post. */
    postId: post(),
    topic: text({ enum: vocabulary.MAIL_TOPICS }),
    recipient: text().notNull(),
    failures: counter(),
    /** The time of the first failure to send, and the cause of the latest. */
    failingSince: int64(),
    lastError: text(),
    dueAt: int64().notNull(),
    subject: text().notNull(),
    text: text().notNull(),
    /** 1 if it warns of a change to the account. It is then sent even if `recipient` is no longer the member's. */
    isAlert: counter(),
  },
  (t) => [index('outbox_due').on(t.dueAt)],
);

export const apiTokens = table('api_tokens', {
  id: id(),
  memberId: member().notNull(),
  name: text().notNull(),
  tokenHash: text().notNull().unique(),
  createdAt: int64().notNull(),
});

export const idempotencyKeys = table(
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

/** A keyed hash of the IP that each guest last wrote from. `bannedUntil` counts only while the guest is banned too. */
export const guestIps = table(
  'guest_ips',
  {
    memberId: member().primaryKey(),
    ipHash: text().notNull(),
    bannedUntil: int64(),
    expiresAt: int64().notNull(),
  },
  (t) => [index('guest_ips_hash').on(t.ipHash)],
);

/** Unsent comments, stored while their authors sign in. */
export const unsentTexts = table('kept_texts', {
  tokenHash: text().primaryKey(),
  expiresAt: int64().notNull(),
  body: text().notNull(),
});

export const webhooks = table('webhooks', {
  id: id(),
  url: text().notNull(),
  format: text({ enum: vocabulary.WEBHOOK_FORMATS }).notNull(),
  events: json().$type<vocabulary.WebhookEvent[]>().notNull(),
  secret: text().notNull(),
  createdAt: int64().notNull(),
  /** The end of the last pause that the receiver asked for. */
  pausedUntil: int64(),
  /** When the receiver answered 410. Nothing is sent until an admin switches the webhook on again. */
  disabledAt: int64(),
});

/** Events that no receiver has accepted yet. They hold no text: the payload is made when it is sent. */
export const webhookOutbox = table(
  'webhook_outbox',
  {
    id: id(),
    webhookId: integer()
      .notNull()
      .references(() => webhooks.id),
    event: text({ enum: vocabulary.WEBHOOK_EVENTS }).notNull(),
    /** The id of the comment or the post. For removed comments, that of the log entry. */
    subjectId: integer().notNull(),
    createdAt: int64().notNull(),
    dueAt: int64().notNull(),
    failures: counter(),
    lastError: text(),
    expiresAt: int64().notNull(),
  },
  (t) => [index('webhook_outbox_due').on(t.webhookId, t.dueAt)],
);

/** Uploads, as WebP. Rows never change, apart from `uploadedAt` when the same file is sent again. */
export const images = table(
  'images',
  {
    id: id(),
    name: text().notNull().unique(),
    /** Null for an image that came with an imported text. */
    memberId: member(),
    /** The hash of the original file. */
    digest: text().notNull(),
    width: integer().notNull(),
    height: integer().notNull(),
    uploadedAt: int64().notNull(),
    data: bytes().notNull(),
  },
  (t) => [index('images_member').on(t.memberId, t.digest)],
);

/**
 * The texts that show an image, which decide who may see it. Each row names a post, or one revision of a comment. A row
 * that names neither stands for an avatar, or for the site's logo or icon, which everyone sees.
 */
export const imageUses = table(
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

/** The progress of re-rendering each table, and the renderer's version and settings. */
export const rerenderings = table('rerenderings', {
  subject: text({ enum: vocabulary.RERENDERED }).primaryKey(),
  version: integer().notNull(),
  maths: integer().notNull(),
  /** The last row that is done. Null once all are. */
  lastId: integer(),
  lastRevision: counter(),
});

/** The version and stemming language of each search index, and the progress of reindexing it. */
export const indexStates = table('index_states', {
  subject: text({ enum: vocabulary.SEARCH_INDEXES }).primaryKey(),
  version: integer().notNull(),
  stemming: text().notNull(),
  /** Rows up to this id still need reindexing. */
  nextId: counter(),
  /** 1 while some of those rows have entries in the oldest format: only the `foldedWords` of their text. */
  hasPlainWords: counter(),
});

/** Pins have their own table, because a column added to `posts` would be stored after each post's long text. */
export const postPins = table('post_pins', { postId: post().primaryKey(), pinnedAt: int64().notNull() });

export const postTags = table('post_tags', { postId: post().notNull(), tag: text().notNull() }, (t) => [
  primaryKey({ columns: [t.postId, t.tag] }),
  index('post_tags_tag').on(t.tag, t.postId),
]);

/** The earlier names of renamed and merged tags. No post has an alias as its tag. */
export const tagAliases = table('tag_aliases', { alias: text().primaryKey(), tag: text().notNull() });

export const savedComments = table(
  'saved_comments',
  { memberId: member().notNull(), commentId: comment().notNull(), savedAt: int64().notNull() },
  (t) => [primaryKey({ columns: [t.memberId, t.commentId] }), index('saved_comments_comment').on(t.commentId)],
);

export const mutedMembers = table(
  'muted_members',
  { memberId: member().notNull(), mutedId: member().notNull() },
  (t) => [primaryKey({ columns: [t.memberId, t.mutedId] }), index('muted_members_muted').on(t.mutedId)],
);

/** What each import has added, so that it can be undone. Ids are stored as ranges to save space. */
export const imports = table('imports', {
  id: id(),
  /** The prefix of its import keys. */
  origin: text().notNull(),
  status: text({ enum: vocabulary.IMPORT_STATUSES }).notNull(),
  /** This and `fileName` are null for an import made by a release that did not record imports. */
  createdAt: int64(),
  fileName: text(),
  postIds: json().$type<vocabulary.IdRange[]>().notNull(),
  commentIds: json().$type<vocabulary.IdRange[]>().notNull(),
  /** While the import is unfinished, a digest of its file's comments. Importing the same file again continues it. */
  fingerprint: text(),
});

/** A member's authenticator app (TOTP). */
export const authenticators = table('authenticators', {
  memberId: member().primaryKey(),
  /** In Base32. */
  secret: text().notNull(),
  /** The 30-second step of the last code that was accepted. No code works twice. */
  lastStep: int64().notNull(),
  createdAt: int64().notNull(),
});

export const passkeys = table(
  'passkeys',
  {
    id: id(),
    memberId: member().notNull(),
    name: text().notNull(),
    /** Both in Base64url. */
    credentialId: text().notNull().unique(),
    publicKey: text().notNull(),
    signCount: int64().notNull(),
    createdAt: int64().notNull(),
    usedAt: int64(),
  },
  (t) => [index('passkeys_member').on(t.memberId)],
);

export const recoveryCodes = table(
  'recovery_codes',
  { memberId: member().notNull(), codeHash: text().notNull() },
  (t) => [primaryKey({ columns: [t.memberId, t.codeHash] })],
);

/** Links that let people sign up while sign-up is closed. */
export const invitations = table('invitations', {
  id: id(),
  tokenHash: text().notNull().unique(),
  /** The admin who made it. */
  memberId: member().notNull(),
  note: text().notNull(),
  uses: counter(),
  mostUses: integer().notNull(),
  createdAt: int64().notNull(),
  expiresAt: int64().notNull(),
});

/** The last failure of each scheduled job, until the job succeeds. It is stored so that any process can show it. */
export const jobFailures = table('chore_failures', {
  /** The job's name. */
  chore: text().primaryKey(),
  cause: text().notNull(),
  failedAt: int64().notNull(),
});
