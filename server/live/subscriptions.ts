// The events of the two kinds of live stream.
import type { IncomingMessage } from 'node:http';
import type { ThreadEvent } from '@/lib/core/browser-protocol';
import { searchParamsOf } from '@/lib/core/urls/paths';
import { changesSince, type ThreadChanges } from '@/lib/thread/changes';
import { parseId } from '@/lib/core/urls/url';

const MAX_POSTS = 20;
/** Each notified page requests an update. This delay spreads those requests to about 25 a second. */
const DELAY_PER_PAGE_MS = 40;

interface Changes {
  changes: ThreadChanges;
  event: Buffer;
}

/** One pass over all the streams that have pending changes. */
export interface Round {
  size: number;
  /** Thousands of streams may need the same changes, which are read and encoded once. */
  changes: Map<string, Changes | undefined>;
}

export interface Subscription {
  postIds: number[];
  firstEvent: string | Buffer;
  /** Called when a post's revision has changed. `revision` is empty if the post is not published. */
  describe(postId: number, revision: string, round: Round): Promise<{ event?: string | Buffer; isLast?: boolean }>;
}

/** The stream for pages. It sends only a post's new revision, which the page compares with the one in its markup. */
export function subscribeToRevisions(request: IncomingMessage): Subscription | undefined {
  const ids = (searchParamsOf(request.url ?? '').get('posts') ?? '')
    .split(',', MAX_POSTS)
    .flatMap((id) => parseId(id) ?? []);
  if (ids.length === 0) return undefined;
  return {
    postIds: [...new Set(ids)],
    firstEvent: ':\n\n',
    async describe(postId, revision, { size }) {
      const event: ThreadEvent = { postId, revision, delayMs: size * DELAY_PER_PAGE_MS };
      return { event: `data: ${JSON.stringify(event)}\n\n` };
    },
  };
}

function encoded(changes: ThreadChanges): Changes {
  return { changes, event: Buffer.from(`id: ${changes.version}\ndata: ${JSON.stringify(changes)}\n\n`) };
}

/** The stream for programs. It sends the comments added to and removed from one post since the requested version. */
export async function subscribeToChanges(request: IncomingMessage, postId: number): Promise<Subscription | undefined> {
  const since = String(request.headers['last-event-id'] ?? searchParamsOf(request.url ?? '').get('since'));
  const missed = await changesSince(postId, Number(/^\d{1,9}$/.exec(since)?.[0] ?? 2 ** 31 - 1));
  if (!missed) return undefined;
  let { version, commentCount } = missed;
  return {
    postIds: [postId],
    firstEvent: encoded(missed).event,
    async describe(_postId, _revision, round) {
      const key = `${postId} ${version}`;
      if (!round.changes.has(key)) {
        const found = await changesSince(postId, version);
        round.changes.set(key, found && encoded(found));
      }
      const { changes, event } = round.changes.get(key) ?? {};
      if (!changes) {
        // The post has been deleted or withdrawn.
        return { ...encoded({ version, commentCount: 0, added: [], removed: [], isOutdated: true }), isLast: true };
      }
      const { isOutdated, added, removed } = changes;
      const isPublic = isOutdated || added.length + removed.length > 0 || changes.commentCount !== commentCount;
      ({ version, commentCount } = changes);
      return isPublic ? { event } : {};
    },
  };
}
