import * as z from 'zod';
import { DELETE_SCOPES, deleteComment } from '../comments/delete';
import { editComment } from '../comments/edit';
import { postComment } from '../comments/reply';
import { saveComment } from '../comments/save';
import { vote } from '../comments/vote';
import { MAX_COMMENT_LENGTH, MAX_PAGE_COMMENTS, MAX_STORED_DEPTH } from '../core/limits';
import { flagComment } from '../moderation/flag';
import { SORTS } from '../thread/tree/order';
import { unwrap } from '../core/use-case';
import { CURSOR } from './cursor';
import { emptyResponse, endpoint, type Endpoint } from './endpoint';
import { readComment, readThreadPage } from './read-comments';
import { Changed, Comment, Id, queryInt, Reason, text } from './schemas';

export const COMMENT_ENDPOINTS: Endpoint[] = [
  endpoint({
    name: 'listComments',
    method: 'GET',
    path: '/posts/{id}/comments',
    summary: 'Read a thread in reading order, a page at a time',
    isPublic: true,
    query: z.strictObject({
      shape: z.enum(['nested', 'flat']).default('nested'),
      sort: z.enum(SORTS).default('best'),
      depth: queryInt(1, MAX_STORED_DEPTH).default(MAX_STORED_DEPTH).describe('How many levels to give.'),
      parent: queryInt(1, 2 ** 31 - 1)
        .optional()
        .describe('Give only what is below this comment.'),
      limit: queryInt(1, MAX_PAGE_COMMENTS).default(100),
      cursor: z.string().regex(CURSOR, 'not a cursor from this API').optional(),
    }),
    response: z.object({ comments: z.array(Comment), nextCursor: z.string().nullable() }),
    run: ({ actor, id, query }) => readThreadPage(actor, id, query),
  }),
  endpoint({
    name: 'createComment',
    method: 'POST',
    path: '/posts/{id}/comments',
    summary: 'Comment, or with `parentId` reply',
    creates: '/comments',
    body: z.strictObject({ body: text(MAX_COMMENT_LENGTH), parentId: Id.nullish() }),
    response: Comment,
    async run({ actor, id, body: { body, parentId }, idempotency }) {
      const written = unwrap(
        await postComment(actor, { postId: id, parentId: parentId ?? undefined, body }, idempotency),
      );
      return (await readComment(actor, written.id)).comment;
    },
  }),
  endpoint({
    name: 'getComment',
    method: 'GET',
    path: '/comments/{id}',
    summary: 'Read a comment with its nearest ancestors, the farthest of them first',
    isPublic: true,
    query: z.strictObject({ ancestors: queryInt(0, MAX_PAGE_COMMENTS).default(MAX_PAGE_COMMENTS) }),
    response: z.object({ comment: Comment, ancestors: z.array(Comment) }),
    run: ({ actor, id, query }) => readComment(actor, id, query.ancestors),
  }),
  endpoint({
    name: 'editComment',
    method: 'PATCH',
    path: '/comments/{id}',
    summary: 'Edit a comment. With `revision`, the edit is refused if the comment has changed since',
    body: z.strictObject({ body: text(MAX_COMMENT_LENGTH), revision: z.int().optional() }),
    response: Comment,
    async run({ actor, id, body }) {
      const revision = body.revision ?? (await readComment(actor, id)).comment.revision;
      unwrap(await editComment(actor, id, { body: body.body, revision }));
      return (await readComment(actor, id)).comment;
    },
  }),
  endpoint({
    name: 'deleteComment',
    method: 'DELETE',
    path: '/comments/{id}',
    summary: 'Delete a comment or its subtree. `lift` gives its replies to its parent',
    query: z.strictObject({ scope: z.enum(DELETE_SCOPES).default('comment'), reason: Reason }),
    response: Changed,
    run: async ({ actor, id, query }) => ({ count: unwrap(await deleteComment(actor, id, query)).count }),
  }),
  endpoint({
    name: 'vote',
    method: 'PUT',
    path: '/comments/{id}/vote',
    summary: 'Vote on a comment. 0 takes the vote back',
    body: z.strictObject({ value: z.literal([1, 0, -1]) }),
    response: z.object({ score: z.int() }),
    run: async ({ actor, id, body }) => ({ score: unwrap(await vote(actor, id, body.value)) }),
  }),
  endpoint({
    name: 'saveComment',
    method: 'PUT',
    path: '/comments/{id}/saved',
    summary: 'Save a comment, or take that back',
    body: z.strictObject({ saved: z.boolean() }),
    response: z.object({}),
    run: ({ actor, id, body }) => emptyResponse(saveComment(actor, id, body.saved)),
  }),
  endpoint({
    name: 'flag',
    method: 'PUT',
    path: '/comments/{id}/flag',
    summary: 'Flag a comment for the moderators',
    body: z.strictObject({ reason: z.string() }),
    response: z.object({}),
    run: ({ actor, id, body }) => emptyResponse(flagComment(actor, id, body.reason)),
  }),
];
