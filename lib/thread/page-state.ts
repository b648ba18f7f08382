// What an open page tells the server about itself when it asks for an update. None of it gives any right.
import { z } from 'zod';
import type { Outline } from '../core/browser-protocol';
import { MAX_COMMENTS_ON_OPEN_PAGE } from '../core/limits';
import { withQuery } from '../core/urls/url';
import type { OpenThread } from './open';
import { viewParameters } from './options';

const ID = z.int32().positive();

const STATE = z.object({
  postId: ID,
  /** On a comment's own page. */
  targetId: ID.optional(),
  /** The order and the filter, as a query string. */
  view: z.string(),
  /** The comment before the page's first, and its last if others follow. On a comment's page, `after` is a reply to it. */
  after: ID.optional(),
  upTo: ID.optional(),
  /** The post's version when the page was loaded. What has come into view since then is offered as new. */
  version: z.int32(),
  surroundings: z.string(),
});

/** The server writes this into the page, and the script sends it back unread. */
export type OpenPageState = z.infer<typeof STATE>;

const REQUEST = z.object({
  state: z
    .string()
    .transform((json) => JSON.parse(json))
    .pipe(STATE),
  comments: z.string(),
  takeOffered: z.boolean().optional(),
  expand: ID.optional(),
}) satisfies z.ZodType<unknown, Outline>;

export interface UpdateRequest extends Omit<z.output<typeof REQUEST>, 'comments'> {
  /** The digest of each comment on the page, in reading order. */
  digests: Map<number, string>;
  /** Put in this comment, which the member has just written. */
  written?: number;
}

const MAX_REQUEST_LENGTH = 5_000 + 16 * MAX_COMMENTS_ON_OPEN_PAGE;

/** Undefined if it is malformed or too long. */
export function parseUpdateRequest(json: string): UpdateRequest | undefined {
  if (json.length > MAX_REQUEST_LENGTH) return undefined;
  try {
    const { comments, ...request } = REQUEST.parse(JSON.parse(json));
    const digests = new Map<number, string>();
    for (const [, id, digest = ''] of comments.matchAll(/(\d{1,10})\.([\w-]*)/g)) digests.set(Number(id), digest);
    return digests.size > MAX_COMMENTS_ON_OPEN_PAGE ? undefined : { ...request, digests };
  } catch {
    return undefined;
  }
}

/** All that an update cannot change in place: the post, the forms, and the order after a move or a pin. */
export function surroundingsOf({ actor, post }: OpenThread): string {
  const { status, editedAt, lockedAt, heldAt, textRemovedAt, rearrangedVersion } = post;
  return [actor?.id, status, editedAt, lockedAt, heldAt && 'held', textRemovedAt, rearrangedVersion].join();
}

export function stateOf(thread: OpenThread, part: Pick<OpenPageState, 'targetId' | 'after' | 'upTo'>): OpenPageState {
  const { post, options } = thread;
  return {
    ...part,
    postId: post.id,
    view: withQuery('', viewParameters(options)),
    version: post.contentVersion,
    surroundings: surroundingsOf(thread),
  };
}
