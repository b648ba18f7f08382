import {
  findLostAvatars,
  findOrphans,
  findParentsInOtherPosts,
  findStrayLogItems,
  findUnrooted,
  findWrongAccounts,
  findWrongCounts,
  findWrongFactors,
  findWrongHolds,
  findWrongImageUses,
  findWrongImports,
  findWrongScores,
  findWrongTags,
  repairCountsAndScores,
} from '@/db/queries/site/check';
import { engine, reader, transaction } from '@/db/engine/connection';

export interface Fault {
  message: string;
  /** Whether `repair` can recompute the right value. */
  repairable: boolean;
  /** Whether the engine's own check found it. */
  isDamage?: boolean;
}

export async function findFaults(): Promise<Fault[]> {
  const damage = (await engine().integrityFaults()).map((fault) => ({
    message: `Integrity: ${fault}.`,
    repairable: false,
    isDamage: true,
  }));
  try {
    return [...damage, ...(await findWrongRows())];
  } catch (error) {
    if (damage.length > 0 && engine().outageOf(error) === 'the database is damaged') return damage;
    throw error;
  }
}

async function findWrongRows(): Promise<Fault[]> {
  const db = reader();
  const structural = [
    ...(await findOrphans(db)).map(
      ({ id, parentId }) => `Orphan: comment ${id} answers ${parentId}, which is missing.`,
    ),
    ...loopsAmong(new Map(await findUnrooted(db))).map((ids) => `Loop: comments ${ids.join(' → ')} answer each other.`),
    ...(await findParentsInOtherPosts(db)).map(
      ({ id, postId, parentPostId }) =>
        `Parent in another post: comment ${id} is in post ${postId}, and its parent is in post ${parentPostId}.`,
    ),
    ...(await findWrongHolds(db)).map(
      ({ id, heldAt }) =>
        `Hold: post ${id} is pending, and ${heldAt ? 'hides other people’s comments' : 'in no queue'}.`,
    ),
    ...(await findWrongAccounts(db)).map(
      ({ id, kind }) => `Account: ${id} is a ${kind} account, and has what only a member may have.`,
    ),
    ...(await findWrongFactors(db)).map(
      (id) => `Account: ${id} has a second factor or recovery codes that it cannot use.`,
    ),
    ...(await findStrayLogItems(db)).map((id) => `Log: entry ${id} is missing, or names a comment that is.`),
    ...(await findWrongImageUses(db)).map(
      ({ kind, id, erasedAt }) =>
        `Image: ${kind} ${id} ${erasedAt ? 'is erased, and still keeps an image' : 'shows an image that it does not keep'}.`,
    ),
    ...(await findLostAvatars(db)).map((id) => `Image: the avatar of member ${id} is missing.`),
    ...(await findWrongImports(db)).map((id) => `Import: ${id} lists posts or comments that do not exist.`),
    ...(await findWrongTags(db)).map(
      ({ postId, tag }) => `Tag: post ${postId} has “${tag}”, although the tag is renamed or the post is erased.`,
    ),
  ];
  const derived = [
    ...(await findWrongCounts(db)).map(
      ({ id, stored, actual }) => `Count: post ${id} counts ${stored} comments, and has ${actual}.`,
    ),
    ...(await findWrongScores(db)).map(
      ({ id, ups, downs, actualUps, actualDowns }) =>
        `Score: comment ${id} counts +${ups} −${downs}, and its votes are +${actualUps} −${actualDowns}.`,
    ),
  ];
  return [
    ...structural.map((message) => ({ message, repairable: false })),
    ...derived.map((message) => ({ message, repairable: true })),
  ];
}

export function repair(): Promise<void> {
  return transaction(repairCountsAndScores);
}

function loopsAmong(parentOf: Map<number, number>): number[][] {
  const loops: number[][] = [];
  const seen = new Set<number>();
  for (const start of parentOf.keys()) {
    const trail: number[] = [];
    let id: number | undefined = start;
    for (; id !== undefined && !seen.has(id); id = parentOf.get(id)) {
      seen.add(id);
      trail.push(id);
    }
    if (id !== undefined && trail.includes(id)) loops.push(trail.slice(trail.indexOf(id)));
  }
  return loops;
}
