import * as z from 'zod';
import { LOG_KINDS, ROLES, SORTS, THEMES } from '@/db/vocabulary';
import { count } from '../core/count';
import { STATUSES } from '../core/use-case';

export const Id = z
  .int()
  .min(1)
  .max(2 ** 31 - 1);
export const queryInt = (min: number, max: number): z.ZodCoercedNumber => z.coerce.number().int().min(min).max(max);
export const PageQuery = z.strictObject({ page: queryInt(1, 1_000_000).default(1) });
export const Reason = z
  .string()
  .optional()
  .describe('Goes in the moderation log. Authors are told the reason for a removal.');

export const RevisionRead = z.int().optional().describe('An approval is refused if the text has another revision now.');

/** Only documents the limit. The use case enforces it, as it does for a form. */
export const text = (maxLength: number): z.ZodString =>
  z.string().describe(`At most ${count(maxLength, 'character')}.`);

export const Time = z.iso.datetime();
export const iso = (time: number): string => new Date(time).toISOString();

export const Author = z
  .object({
    id: Id.nullable().describe('Null for an imported author, who has no account.'),
    name: z.string(),
    guest: z.literal(true).optional().describe('Set for a guest, whose name others may have too.'),
    role: z.enum(['moderator', 'admin']).optional().describe('Set for staff.'),
    avatarUrl: z.url().optional().describe('Set if they have uploaded one.'),
  })
  .meta({ id: 'Author' });

export const Profile = Author.extend({
  bio: z.string().nullable(),
  website: z.string().nullable(),
  createdAt: Time,
}).meta({ id: 'Profile' });

export const Member = z
  .object({
    id: Id,
    name: z.string(),
    role: z.enum(ROLES),
    banned: z.boolean(),
    theme: z.enum(THEMES),
    defaultSort: z.enum(SORTS),
    language: z.string().nullable().describe('The BCP 47 code of a language that the site has. Null follows the site.'),
  })
  .meta({ id: 'Member' });

export const PostSummary = z
  .object({
    id: Id,
    url: z.url(),
    title: z.string(),
    author: Author.nullable(),
    createdAt: Time,
    commentCount: z.int(),
    tags: z.array(z.string()),
    pinned: z.boolean(),
  })
  .meta({ id: 'PostSummary' });

export const Post = PostSummary.extend({
  body: z.string().describe('Markdown, or safe HTML if `format` says so.'),
  format: z.enum(['markdown', 'html']),
  html: z.string(),
  status: z
    .enum(['visible', 'pending', 'removed'])
    .describe('Of its title, text and author. Where those are hidden from the caller, a placeholder holds the thread.'),
  draft: z.boolean(),
  locked: z.boolean(),
  originalUrl: z.string().nullable(),
  editedAt: Time.nullable(),
  revision: z.int(),
}).meta({ id: 'Post' });

export const Comment = z
  .object({
    id: Id,
    url: z.url(),
    postId: Id,
    parentId: Id.nullable(),
    depth: z.int().describe('1 at the top level.'),
    status: z.enum(['visible', 'pending', 'removed']).describe('A removed comment only holds its replies in place.'),
    author: Author.nullable(),
    body: z.string().nullable().describe('Markdown, or safe HTML if `format` says so.'),
    format: z.enum(['markdown', 'html']),
    html: z.string().nullable(),
    createdAt: Time,
    editedAt: Time.nullable(),
    revision: z.int(),
    score: z.int(),
    vote: z.literal([1, 0, -1]).describe('The caller’s.'),
    saved: z.boolean().describe('By the caller.'),
    muted: z.boolean().describe('The caller has muted its author.'),
    replyCount: z.int().describe('At every depth below it.'),
    pinned: z.boolean(),
    locked: z.boolean().describe('Its subtree is locked from here. A lock on an ancestor or on the post holds too.'),
    get replies(): z.ZodOptional<z.ZodArray<z.ZodType>> {
      return z.array(Comment).optional().describe('Only in a nested thread.');
    },
  })
  .meta({ id: 'Comment' });

const MoveEnd = z
  .object({
    postId: Id,
    postTitle: z.string().nullable(),
    parent: z.object({ id: Id, author: z.string().nullable() }).nullable().describe('Null at the top level.'),
  })
  .meta({ id: 'Place' });

export const LogEntry = z
  .object({
    id: Id,
    kind: z.enum(LOG_KINDS),
    actor: z.string(),
    postId: Id.nullable(),
    commentId: Id.nullable(),
    memberId: Id.nullable(),
    count: z.int(),
    reason: z.string(),
    createdAt: Time,
    undone: z.boolean(),
    comments: z
      .array(z.object({ id: Id, author: z.string().nullable(), excerpt: z.string() }))
      .describe('The first few that it was about.'),
    posts: z.array(z.object({ id: Id, author: z.string().nullable(), title: z.string() })).describe('The first few.'),
    postCount: z.int().describe('How many posts it deleted, erased, approved, restored or gave to a member.'),
    threadComments: z.int().describe('How many visible comments went with those posts.'),
    tags: z
      .object({ before: z.array(z.string()), after: z.array(z.string()) })
      .nullable()
      .describe('A post’s tags, or one tag’s name.'),
    importedAuthor: z.string().nullable().describe('The author whose writing a member was given.'),
    ban: z
      .object({ until: Time.nullable(), days: z.number().nullable() })
      .nullable()
      .describe('When a ban ends, and its length. Both are null if it is permanent.'),
    move: z.object({ from: MoveEnd, to: MoveEnd }).nullable(),
  })
  .meta({ id: 'LogEntry' });

export const Changed = z.object({ count: z.int().describe('How many comments changed.') });
export const NextPage = z.int().nullable();

const CODES = Object.entries(STATUSES).map(([code, status]) => `\`${code}\` (${status})`);

export const Problem = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    code: z.string().describe(`For programs. Among them: ${CODES.join(', ')}.`),
    field: z.string().optional().describe('The part of the request that is at fault.'),
  })
  .meta({ id: 'Problem' });

export function isoOrNull(time?: number | null): string | null {
  return time ? iso(time) : null;
}
