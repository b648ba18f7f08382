import { engine, reader } from '@/db/engine/connection';
import { findPostHead } from '@/db/queries/posts/posts';
import { readPublicChanges } from '@/db/queries/comments/thread';
import { readPublishedVersions, readVersions } from '@/db/queries/posts/versions';
import { isThreadPublic } from '../access/visibility';

const MAX_CHANGES = 2_000;

/** An event of a post's live stream. It holds only ids, and only of comments that are or were public. */
export interface ThreadChanges {
  version: number;
  commentCount: number;
  added: { id: number; parentId: number | null }[];
  removed: number[];
  /** Comments have been moved or pinned, or more has changed than is worth sending. The page should reload. */
  isOutdated: boolean;
}

/** Undefined unless the post is published. */
export async function changesSince(postId: number, version: number): Promise<ThreadChanges | undefined> {
  const post = await findPostHead(reader(), postId);
  if (!post || !isThreadPublic(post)) return undefined;
  const all = await readPublicChanges(reader(), postId, version, MAX_CHANGES + 1);
  const isTooMuch = all.length > MAX_CHANGES;
  const rows = isTooMuch ? all.filter(({ status }) => status !== 'visible') : all;
  return {
    version: post.contentVersion,
    commentCount: post.commentCount,
    added: rows.filter(({ status }) => status === 'visible').map(({ id, parentId }) => ({ id, parentId })),
    removed: rows.filter(({ status }) => status !== 'visible').map(({ id }) => id),
    isOutdated: isTooMuch || post.rearrangedVersion > version,
  };
}

/** Calls `onChange` whenever a thread may have changed, in this process or another. Returns a function that stops watching. */
export function watchThreads(onChange: () => void): () => void {
  return engine().watch(onChange);
}

/** A number that changes whenever any thread does. */
export async function siteActivity(): Promise<number> {
  const { site, content } = await readVersions(reader());
  return site + content;
}

/** Returns a string that changes with everything on a thread's page except votes. The browser compares it with the stream's. */
export function revisionOf(post: { siteVersion: number; contentVersion: number }): string {
  return `${post.siteVersion}.${post.contentVersion}`;
}

/** Posts that are not published are left out. */
export async function threadRevisions(postIds: number[]): Promise<Map<number, string>> {
  const { site, posts } = await readPublishedVersions(reader(), postIds);
  return new Map([...posts].map(([id, contentVersion]) => [id, revisionOf({ siteVersion: site, contentVersion })]));
}
