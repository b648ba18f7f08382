// Decides when a cached page is stale. The cache stamps its entries, and checks the stamp before use.
import { setImmediate } from 'node:timers/promises';
import { reader } from '@/db/engine/connection';
import { readVersions } from '@/db/queries/posts/versions';

/** How long a vote may take to appear in a signed-out reader's page. */
const SCORE_LAG_MS = 4_000;

/** The database versions that a cache entry was built from. Take the stamp before reading the entry's data. */
export interface Stamp {
  /** Changes with anything but a vote. */
  content: string;
  /** Changes with votes too. */
  scores: number;
  /** Changes with the settings. It is a part of `content` too. */
  siteVersion: number;
  takenAt: number;
}

export function isFresh(cached: Stamp, current: Stamp): boolean {
  if (cached.content !== current.content) return false;
  return cached.scores === current.scores || current.takenAt - cached.takenAt < SCORE_LAG_MS;
}

type Stamps = (postId?: number) => Stamp;

/** Requests that arrive together share one query. It starts after the last of them, so it is fresh for all. */
let batch: { postIds: Set<number>; stamps: Promise<Stamps> } | undefined;

async function readStamps(postIds: Set<number>): Promise<Stamps> {
  // Requests that arrive in this turn of the event loop join the batch.
  await setImmediate();
  batch = undefined;
  const takenAt = performance.now();
  const { site, content, posts } = await readVersions(reader(), [...postIds]);
  return (postId) => {
    const post = posts.find(({ id }) => id === postId);
    if (!post) return { content: `${site}/all.${content}`, scores: 0, siteVersion: site, takenAt };
    return { content: `${site}/${post.id}.${post.contentVersion}`, scores: post.version, siteVersion: site, takenAt };
  };
}

/** The stamp for one post's page. Without `postId`, for a page that lists posts but shows no scores. */
export async function pageStamp(postId?: number): Promise<Stamp> {
  if (!batch) {
    const postIds = new Set<number>();
    batch = { postIds, stamps: readStamps(postIds) };
  }
  if (postId) batch.postIds.add(postId);
  return (await batch.stamps)(postId);
}
