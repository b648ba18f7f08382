// Decides which comments are new to a member. A visit lasts through paging, sorting and replying, so the marks stay.
import { reader } from '@/db/engine/connection';
import { idsMutedBy } from '@/db/queries/accounts/muted-members';
import type { CommentNode, ThreadPost } from '@/db/queries/comments/thread';
import { findVisit, saveVisit, type Visit, type VisitRow } from '@/db/queries/comments/visits';
import type { Actor } from '../access/viewer';
import { MINUTE } from '../core/runtime/time';
import { writeConcurrently } from '../core/use-case';

const VISIT_GAP = 30 * MINUTE;
/** A visit whose only change is its time is written at most this often. */
const VISIT_PRECISION = 5 * MINUTE;

export interface Visiting {
  isNew: (comment: CommentNode) => boolean;
  /** False if nothing can be new, which saves testing every comment. */
  hasNews: boolean;
  /** The row to store after the member has been shown the thread. Undefined if it is stored already. */
  update?: VisitRow;
}

export const NO_VISIT: Visiting = { isNew: () => false, hasNews: false };

export async function visiting(actor: Actor, post: ThreadPost, startsVisit: boolean): Promise<Visiting> {
  if (!actor) return NO_VISIT;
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

/** If the database cannot be written, the visit is not recorded and the page is still served. */
export async function recordVisit(update: VisitRow): Promise<void> {
  await writeConcurrently((tx) => saveVisit(tx, update));
}
