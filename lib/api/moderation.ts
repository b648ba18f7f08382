import { z } from 'zod';
import type { Actor } from '../accounts/viewer';
import { deleteComment } from '../comments/delete';
import { judgeComments } from '../moderation/judge';
import { setLocked, setPinned } from '../moderation/lock-and-pin';
import { moveSubtree } from '../moderation/move';
import { loadLog } from '../moderation/overview';
import { restoreComment } from '../moderation/restore';
import { loadQueue } from '../moderation/review';
import { undo } from '../moderation/undo';
import { unwrap } from '../use-case';
import { endpoint, type Endpoint } from './endpoint';
import { readComment } from './read-comments';
import { Comment, Id, iso, LogEntry, NextPage, PageQuery, Reason, Changed } from './schemas';

const Action = z.discriminatedUnion('action', [
  z.strictObject({ action: z.enum(['approve', 'lock', 'unlock', 'pin', 'unpin']), reason: Reason }),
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

async function act(actor: Actor, id: number, request: z.infer<typeof Action>): Promise<number> {
  const { action, reason } = request;
  switch (action) {
    case 'approve':
      return unwrap(await judgeComments(actor, [id], action, reason));
    case 'spam':
      return unwrap(await deleteComment(actor, id, { ...request, asSpam: true })).count;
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

const Waiting = z.object({
  comment: Comment,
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
    answer: Changed,
    run: async ({ actor, id, body }) => ({ count: await act(actor, id, body) }),
  }),
  endpoint({
    name: 'listQueue',
    method: 'GET',
    path: '/moderation/queue',
    summary: 'List pending and flagged comments, oldest first (moderators)',
    query: PageQuery,
    answer: z.object({ waiting: z.array(Waiting), nextPage: NextPage }),
    async run({ actor, query: { page } }) {
      const { items, hasMore } = unwrap(await loadQueue(actor, page));
      const waiting = [];
      for (const { card, holdReason, flags } of items) {
        const { comment } = await readComment(actor, card.id);
        waiting.push({ comment, holdReason, flags: flags.map(({ member, reason }) => ({ member, reason })) });
      }
      return { waiting, nextPage: hasMore ? page + 1 : null };
    },
  }),
  endpoint({
    name: 'listLog',
    method: 'GET',
    path: '/moderation/log',
    summary: 'List the moderation log, newest first (moderators)',
    query: PageQuery,
    answer: z.object({ entries: z.array(LogEntry), nextPage: NextPage }),
    async run({ actor, query: { page } }) {
      const { items, hasMore } = unwrap(await loadLog(actor, page));
      const entries = items.map(
        ({ id, kind, actor, postId, commentId, memberId, count, reason, createdAt, undoneAt }) => ({
          ...{ id, kind, actor, postId, commentId, memberId, count, reason },
          ...{ createdAt: iso(createdAt), undone: undoneAt !== null },
        }),
      );
      return { entries, nextPage: hasMore ? page + 1 : null };
    },
  }),
  endpoint({
    name: 'undo',
    method: 'POST',
    path: '/moderation/log/{id}/undo',
    summary: 'Undo a logged action (moderators)',
    answer: Changed,
    run: async ({ actor, id }) => ({ count: unwrap(await undo(actor, id)) }),
  }),
];
