// The values of enum columns and the types of JSON columns, shared by both engines.

export const ROLES = ['member', 'moderator', 'admin'] as const;
export type Role = (typeof ROLES)[number];

/**
 * How an account signs in. A `guest` has only a cookie. A `host` account is a user of a site that embeds threads, and
 * is signed in by that site's token. Neither can have a role, a password or a provider.
 */
export const ACCOUNT_KINDS = ['member', 'guest', 'host'] as const;
export type AccountKind = (typeof ACCOUNT_KINDS)[number];

/** Which new posts and comments notify a moderator. `articles` means comments on embedded and imported articles. */
export const WATCH_SCOPES = ['none', 'articles', 'all'] as const;
export type WatchScope = (typeof WATCH_SCOPES)[number];

export const THEMES = ['system', 'light', 'dark'] as const;
export type Theme = (typeof THEMES)[number];

/** The sort orders of a thread. */
export const SORTS = ['best', 'top', 'newest', 'oldest', 'controversial'] as const;
export type Sort = (typeof SORTS)[number];

/** A status applies to the post and its thread. A held post is `pending` only while nobody else has commented on it. */
export const POST_STATUSES = ['published', 'pending', 'draft', 'deleted'] as const;
export type PostStatus = (typeof POST_STATUSES)[number];

/** Placeholders for a hidden post's title. */
export const HIDDEN_TITLES = { deleted: '[deleted]', pending: '[hidden]' };

export const COMMENT_STATUSES = ['visible', 'pending', 'spam', 'deleted'] as const;
export type CommentStatus = (typeof COMMENT_STATUSES)[number];

/** The format of a stored `body`. Only imported texts are `html`. */
export const FORMATS = ['markdown', 'html'] as const;
export type Format = (typeof FORMATS)[number];

/**
 * The members and images that a Markdown source referred to when it was written. They are stored so that the source
 * renders the same after a rename, an upgrade or an import.
 */
export interface Referents {
  /** The id of each mentioned member, by their name as it was typed. */
  members?: Record<string, number>;
  /** The uploads that the text may show, by their names. */
  images?: Record<string, [width: number, height: number]>;
}

/** The tables with columns derived from user input, in the order in which they are re-rendered. */
export const RERENDERED = ['members', 'posts', 'comments', 'revisions'] as const;
export type Rerendered = (typeof RERENDERED)[number];

export const SEARCH_INDEXES = ['posts', 'comments'] as const;

export const FOLLOW_MODES = ['follow', 'mute'] as const;
export type FollowMode = (typeof FOLLOW_MODES)[number];

export const NOTICE_KINDS = ['reply', 'mention', 'follow', 'removal', 'approval', 'watch', 'restore'] as const;
export type NoticeKind = (typeof NOTICE_KINDS)[number];

export const MAIL_TOPICS = ['reply', 'mention', 'follow', 'approval', 'queue', 'watch'] as const;
export type MailTopic = (typeof MAIL_TOPICS)[number];

export const LINK_PURPOSES = ['setup', 'reset', 'verify', 'handover', 'sign-in', 'download', 'provider'] as const;
export type LinkPurpose = (typeof LINK_PURPOSES)[number];

/** How a session began. `frame` is the session that a member's popup has handed to an article's frame. */
export const SIGN_IN_METHODS = ['password', 'provider', 'link', 'passkey', 'frame', 'guest', 'host'] as const;
export type SignInMethod = (typeof SIGN_IN_METHODS)[number];

export const SESSION_STATUSES = ['open', 'pending'] as const;

export const WEBHOOK_FORMATS = ['standard', 'slack', 'discord'] as const;
export type WebhookFormat = (typeof WEBHOOK_FORMATS)[number];

export const WEBHOOK_EVENTS = [
  'comment.created',
  'comment.held',
  'comment.flagged',
  'comment.removed',
  'post.created',
  'post.held',
  'post.flagged',
  'post.removed',
] as const;
export type WebhookEvent = (typeof WEBHOOK_EVENTS)[number];

/** `unfinished` and `undoing` last while the import or its undo runs, and stay if that is interrupted. */
export const IMPORT_STATUSES = ['standing', 'undoing', 'undone', 'unfinished'] as const;
export type ImportStatus = (typeof IMPORT_STATUSES)[number];

/** The prefix of the import keys of posts and comments from another Thicket site's export. */
export const EXPORTED_KEY = 'thicket:/';

/** Both ends are included. */
export type IdRange = [first: number, last: number];

export const LOG_KINDS = [
  'delete',
  'spam',
  'approve',
  'restore',
  'erase',
  'move',
  'lock',
  'unlock',
  'pin',
  'unpin',
  'delete-post',
  'ban',
  'unban',
  'role',
  'reset-link',
  'retag',
  'rename-tag',
  'clear-profile',
  'assign-author',
  'reset-factors',
] as const;
export type LogKind = (typeof LOG_KINDS)[number];

/** What an undo needs beyond the entry's own columns and its items. */
export interface LogDetails {
  move?: { ids: number[]; from: CommentPosition; to: CommentPosition; newPost?: boolean; pinnedAt?: number | null };
  role?: { before: Role; after: Role };
  /** `ipBefore` is when the ban of a guest's IP was to end before this action. Earlier releases did not record it. */
  ban?: { before: Ban; after: Ban; ipBefore?: number | null };
  /** The posts that the action deleted with their threads, each with the status that it had. */
  posts?: [number, PostStatus][];
  /** The number of visible comments in those threads. */
  threadComments?: number;
  /** The posts whose title, text and author the action deleted, leaving their threads. */
  postTexts?: number[];
  approvedPosts?: number[];
  /** The revision of each approved post, by its id. Earlier releases did not record it. */
  postRevisions?: Record<number, number>;
  restoredPost?: RestoredPost;
  erasedPosts?: number;
  /** The flags that the action settled, as pairs of comment and member. */
  flags?: FlagKey[];
  /** The same for flags on posts. */
  postFlags?: FlagKey[];
  tags?: { before: string[]; after: string[] };
  renamedTag?: RenamedTag;
  /** The cleared parts of a profile. They are erased after the same period as deleted text. */
  profile?: Partial<ProfileParts>;
  /** The imported author whose posts and comments were assigned to a member. The comments are the entry's items. */
  assigned?: { name: string; postIds: number[] };
}

export interface RestoredPost {
  id: number;
  before: { status: PostStatus; removedAt: number | null; textRemovedAt: number | null; heldAt: number | null };
  /** Only the thread was restored, because a separate action had deleted the post's own text. */
  isTextDeleted?: boolean;
  /** The log entry that had deleted it, if there is one. */
  deletedBy?: number;
  /** The post's `contentVersion` just after it was restored. */
  contentVersion: number;
}

export interface RenamedTag {
  from: string;
  /** Null if the tag was removed. */
  to: string | null;
  /** The posts that had the old tag, and those of them that had the new one too. */
  postIds: number[];
  hadBoth: number[];
  /** The aliases that the change has replaced or removed. */
  aliases: { alias: string; tag: string }[];
}

export interface ProfileParts {
  avatar: string | null;
  bio: string | null;
  website: string | null;
}

export type FlagKey = [subjectId: number, memberId: number];

export interface CommentPosition {
  postId: number;
  parentId: number | null;
}

export interface Ban {
  bannedUntil: number | null;
  banReason: string | null;
}
