import type { CommentNode } from '@/db/queries/comments/thread';
import { SORTS, type Sort } from '@/db/vocabulary';
import { t } from '@/lib/core/language/translate';

export { SORTS, type Sort };

const SORT_NAMES: Record<Sort, () => string> = {
  best: () => t('best', { $context: 'order of comments' }),
  top: () => t('top', { $context: 'order of comments: highest score first' }),
  newest: () => t('newest', { $context: 'order of comments' }),
  oldest: () => t('oldest', { $context: 'order of comments' }),
  controversial: () => t('controversial', { $context: 'order of comments' }),
};

export function sortName(sort: Sort): string {
  return SORT_NAMES[sort]();
}

/** The normal quantile for a two-sided 80% interval. */
const Z = 1.281551565545;

/** The lower bound of Wilson's interval for the share of up votes. */
export function wilson(ups: number, downs: number): number {
  if (ups === 0) return 0;
  const total = ups + downs;
  const spread = Z * Math.sqrt((ups * downs) / total + (Z * Z) / 4);
  return (ups + (Z * Z) / 2 - spread) / (total + Z * Z);
}

/** Many votes, evenly split, rank highest. */
function controversy(ups: number, downs: number): number {
  return ups === 0 || downs === 0 ? 0 : (ups + downs) ** (Math.min(ups, downs) / Math.max(ups, downs));
}

const RANKS: Record<Sort, (comment: CommentNode) => number> = {
  best: ({ ups, downs }) => wilson(ups, downs),
  top: ({ ups, downs }) => ups - downs,
  newest: ({ createdAt }) => createdAt,
  oldest: ({ createdAt }) => -createdAt,
  controversial: ({ ups, downs }) => controversy(ups, downs),
};

export function isPinned(comment: CommentNode): boolean {
  return comment.pinnedAt !== null && comment.status === 'visible';
}

/** Pinned comments come first. Ties break by id, so that paging is stable. */
export function comparing(sort: Sort): (a: CommentNode, b: CommentNode) => number {
  const rank = RANKS[sort];
  const direction = sort === 'newest' ? -1 : 1;
  return (a, b) => Number(isPinned(b)) - Number(isPinned(a)) || rank(b) - rank(a) || direction * (a.id - b.id);
}
