// When a cached page or skeleton is stale. Those two caches stamp their entries, and ask here before they use one.
// The cache of comment markup needs no stamps: it compares each entry with the data that it was made from.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { reader } from '@/db/connection';
import { readVersions, type PostVersions } from '@/db/versions';

/**
 * How long votes may go unseen: in a signed-out reader's page, and in the order of a large thread for any member, the
 * voter included. The scores and votes that a member is shown are read anew with the texts, and do not lag.
 */
const SCORE_LAG_MS = 4_000;

/** The state of the database that something was made from. It must be read before the things that it vouches for. */
export interface Stamp {
  /** Changes with anything but a vote. */
  content: string;
  /** Changes with votes too. */
  scores: number;
  takenAt: number;
}

/** What goes into another cached thing may not lag, or the two lags would add up. */
export function isFresh(made: Stamp, present: Stamp, { mayLag = true } = {}): boolean {
  if (made.content !== present.content) return false;
  return made.scores === present.scores || (mayLag && present.takenAt - made.takenAt < SCORE_LAG_MS);
}

/** For what shows one thread's structure, but no names or settings. */
export function threadStamp({ id, version, contentVersion }: PostVersions): Stamp {
  return { content: `${id}.${contentVersion}`, scores: version, takenAt: performance.now() };
}

type Stamps = (postId?: number) => Stamp;

/** Requests that arrive together share one reading. It starts after the last of them, so it is new enough for all. */
let gathering: { postIds: Set<number>; stamps: Promise<Stamps> } | undefined;

async function readStamps(postIds: Set<number>): Promise<Stamps> {
  await nextTurn();
  gathering = undefined;
  const takenAt = performance.now();
  const { site, content, posts } = await readVersions(reader(), [...postIds]);
  return (postId) => {
    const post = posts.find(({ id }) => id === postId);
    if (!post) return { content: `${site}/all.${content}`, scores: 0, takenAt };
    return { content: `${site}/${post.id}.${post.contentVersion}`, scores: post.version, takenAt };
  };
}

/** For a page of one post, or without `postId` for a page that lists any posts but shows no scores. */
export async function pageStamp(postId?: number): Promise<Stamp> {
  if (!gathering) {
    const postIds = new Set<number>();
    gathering = { postIds, stamps: readStamps(postIds) };
  }
  if (postId) gathering.postIds.add(postId);
  return (await gathering.stamps)(postId);
}
