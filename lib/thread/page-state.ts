// The state that an open page sends when it asks for an update. It is untrusted, and grants no permission.
import * as z from 'zod';
import type { Outline } from '../core/browser-protocol';
import { MAX_COMMENTS_ON_OPEN_PAGE } from '../core/limits';
import { withQuery } from '../core/urls/url';
import type { OpenThread } from './open';
import { viewParameters } from './options';

const ID = z.int32().positive();

const STATE = z.object({
  postId: ID,
  /** Set on a comment's own page. */
  targetId: ID.optional(),
  /** The sort and the filter, as a query string. */
  view: z.string(),
  /** The page's range of top-level comments, or of the target's replies. An end is unset if there is no page beyond it. */
  after: ID.optional(),
  upTo: ID.optional(),
  /** The post's version when the page was loaded. Comments that became visible later are offered as new. */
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
  /** A comment that the member has just written, to be inserted at once. */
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

/** Returns a string that changes with whatever needs a reload: the post, the forms, and the order after a move or a pin. */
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
