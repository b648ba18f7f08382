import * as z from 'zod';
import type { Actor } from '../access/viewer';
import { deleteComment } from '../comments/delete';
import { loadDeletedPost } from '../moderation/deleted-post';
import { judge } from '../moderation/judge';
import { setLocked, setPinned } from '../moderation/lock-and-pin';
import { moveSubtree } from '../moderation/move';
import { loadLog } from '../moderation/read-log';
import type { Logged } from '../moderation-log/record';
import { restoreComment } from '../moderation/restore';
import { loadQueue } from '../moderation/review';
import { undo } from '../moderation/undo';
import { unwrap } from '../core/use-case';
import { endpoint, type Endpoint } from './endpoint';
import { deletedPostFor, postFor } from './posts';
import { readComment } from './read-comments';
import { Comment, Id, iso, LogEntry, NextPage, PageQuery, Post, Reason, RevisionRead, Changed } from './schemas';

const Action = z.discriminatedUnion('action', [
  z.strictObject({
    action: z.enum(['approve', 'lock', 'unlock', 'pin', 'unpin']),
    revision: RevisionRead,
    reason: Reason,
  }),
  z.strictObject({
    action: z.enum(['spam', 'restore']),
    scope: z.enum(['comment', 'subtree']).default('comment'),
    reason: Reason,
  }),
  z.strictObject({
    action: z.literal('move'),
    to: z.union([
      z.strictObject({ parentId: Id }),
      z.strictObject({ postId: Id }),
      z.strictObject({ newTitle: z.string() }),
    ]),
    reason: Reason,
  }),
]);

async function act(actor: Actor, id: number, request: z.infer<typeof Action>): Promise<Logged> {
  const { action, reason } = request;
  switch (action) {
    case 'approve':
      return unwrap(await judge(actor, { commentIds: [id], revisionRead: () => request.revision }, action, reason));
    case 'spam':
      return unwrap(await deleteComment(actor, id, { ...request, asSpam: true }));
    case 'restore':
      return unwrap(await restoreComment(actor, id, request));
    case 'move':
      return unwrap(await moveSubtree(actor, id, request.to, reason));
    case 'lock':
    case 'unlock':
      return unwrap(await setLocked(actor, { commentId: id }, action === 'lock', reason));
    case 'pin':
    case 'unpin':
      return unwrap(await setPinned(actor, id, action === 'pin', reason));
  }
}

const Why = z.object({
  holdReason: z.string().nullable(),
  flags: z.array(z.object({ member: z.string(), reason: z.string() })),
});

export const MODERATION_ENDPOINTS: Endpoint[] = [
  endpoint({
    name: 'moderateComment',
    method: 'POST',
    path: '/comments/{id}/moderation',
    summary: 'Approve, mark as spam, restore, lock, pin or move (moderators)',
    body: Action,
    response: Changed,
    run: async ({ actor, id, body }) => ({ count: (await act(actor, id, body)).count }),
  }),
  endpoint({
    name: 'listQueue',
    method: 'GET',
    path: '/moderation/queue',
    summary: 'List held and flagged comments and posts, oldest first (moderators)',
    query: PageQuery,
    response: z.object({
      waiting: z.array(Why.extend({ comment: Comment })),
      waitingPosts: z.array(Why.extend({ post: Post })),
      nextPage: NextPage,
    }),
    async run({ actor, query: { page } }) {
      const { items, posts, hasMore } = unwrap(await loadQueue(actor, page));
      const why = ({ holdReason, flags }: z.infer<typeof Why>): z.infer<typeof Why> => ({
        holdReason,
        flags: flags.map(({ member, reason }) => ({ member, reason })),
      });
      const waiting = [];
      for (const item of items)
        waiting.push({ comment: (await readComment(actor, item.card.id)).comment, ...why(item) });
      const waitingPosts = [];
      for (const item of posts) waitingPosts.push({ post: await postFor(actor, item.id), ...why(item) });
      return { waiting, waitingPosts, nextPage: hasMore ? page + 1 : null };
    },
  }),
  endpoint({
    name: 'listLog',
    method: 'GET',
    path: '/moderation/log',
    summary: 'List the moderation log, newest first (moderators)',
    query: PageQuery,
    response: z.object({ entries: z.array(LogEntry), nextPage: NextPage }),
    async run({ actor, query: { page } }) {
      const { items, hasMore } = unwrap(await loadLog(actor, page));
      // Parsing leaves out the fields that only the pages use.
      const entries = items.map(({ ban, ...entry }) =>
        LogEntry.parse({
          ...entry,
          ban: ban && { ...ban, until: ban.until && iso(ban.until) },
          createdAt: iso(entry.createdAt),
          undone: entry.undoneAt !== null,
        }),
      );
      return { entries, nextPage: hasMore ? page + 1 : null };
    },
  }),
  endpoint({
    name: 'getDeletedPost',
    method: 'GET',
    path: '/moderation/posts/{id}',
    summary: 'Read a deleted post (moderators)',
    response: z.object({
      post: Post,
      withThread: z.boolean().describe('Its comments are hidden with it.'),
      restorable: z.boolean().describe('False once it has been erased.'),
      reason: z.string(),
    }),
    async run({ actor, id }) {
      const { withThread, canRestore, reason } = unwrap(await loadDeletedPost(actor, id));
      return { post: await deletedPostFor(actor, id), withThread, restorable: canRestore, reason };
    },
  }),
  endpoint({
    name: 'undo',
    method: 'POST',
    path: '/moderation/log/{id}/undo',
    summary: 'Undo a logged action (moderators)',
    response: Changed,
    run: async ({ actor, id }) => ({ count: unwrap(await undo(actor, id)) }),
  }),
];
