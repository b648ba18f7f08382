// What is new to a member. A visit lasts through paging, sorting and replying, so that the marks stay put meanwhile.
import { reader } from '@/db/engine/connection';
import { idsMutedBy } from '@/db/queries/accounts/muted-members';
import type { CommentNode, ThreadPost } from '@/db/queries/comments/thread';
import { findVisit, saveVisit, type Visit, type VisitRow } from '@/db/queries/comments/visits';
import type { Actor } from '../access/viewer';
import { MINUTE } from '../core/runtime/time';
import { writeConcurrently } from '../core/use-case';

const VISIT_GAP = 30 * MINUTE;
/** How old the time of a visit may get before it alone is worth a write. */
const VISIT_PRECISION = 5 * MINUTE;

export interface Visiting {
  isNew: (comment: CommentNode) => boolean;
  /** Whether anything can be new, which saves a look at every comment. */
  hasNews: boolean;
  /** What to store once the member has been shown the thread. Undefined if that is stored already. */
  update?: VisitRow;
}

export async function visiting(actor: Actor, post: ThreadPost, startsVisit: boolean): Promise<Visiting> {
  if (!actor) return { isNew: () => false, hasNews: false };
  const last: Visit | undefined = await findVisit(reader(), actor.id, post.id);
  const now = Date.now();
  const seen = post.contentVersion;
  const continues = last && !startsVisit && now - last.visitedAt < VISIT_GAP;
  const baseline = continues ? last.baseline : (last?.seen ?? seen);
  const isStored = last?.seen === seen && last.baseline === baseline && now - last.visitedAt < VISIT_PRECISION;
  const hasNews = baseline < seen;
  const muted = new Set<number | null>(hasNews ? await idsMutedBy(reader(), actor.id) : []);
  return {
    isNew: ({ status, arrival, authorId }) =>
      status === 'visible' && (arrival ?? 0) > baseline && authorId !== actor.id && !muted.has(authorId),
    hasNews,
    update: isStored ? undefined : { memberId: actor.id, postId: post.id, seen, baseline, visitedAt: now },
  };
}

/** If storage is out of service the visit goes unrecorded, and reading goes on. */
export async function recordVisit(update: VisitRow): Promise<void> {
  await writeConcurrently((tx) => saveVisit(tx, update));
}
