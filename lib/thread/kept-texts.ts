// The texts of large threads, kept between requests under their skeleton's nodes. A comment that changes gets a new
// node there, so its old text is never found again.
import { LRUCache } from 'lru-cache';
import { reader } from '@/db/connection';
import { readComments, readVotes, type CommentNode, type ThreadComment, type ThreadPost } from '@/db/thread';
import type { Actor } from '../accounts/viewer';
import { perProcess } from '../per-process';
import type { Arrangement } from './arrangement';

const MOST_BYTES = 16 * 1024 * 1024;
/** What an entry costs beside its HTML, roughly. */
const OVERHEAD_BYTES = 500;

interface Kept {
  row: ThreadComment;
  /** A change of the author's name shows only in this. */
  siteVersion: number;
}

const kept = perProcess('texts', () => {
  const sizeCalculation = ({ row }: Kept): number => 2 * row.html.length + OVERHEAD_BYTES;
  return new LRUCache<CommentNode, Kept>({ maxSize: MOST_BYTES, sizeCalculation });
});

/** Those of the comments that are in the post, with the member's votes. Only what is not kept is read. */
export async function textsOfLargeThread(
  actor: Actor,
  { id: postId, siteVersion }: ThreadPost,
  { forest }: Arrangement,
  ids: number[],
): Promise<ThreadComment[]> {
  const rows: ThreadComment[] = [];
  // These nodes are noted before the read, so a text is never older than the node that it is kept under.
  const missing = new Map<number, CommentNode | undefined>();
  for (const id of ids) {
    const node = forest.byId.get(id)?.item;
    const entry = node && kept.get(node);
    if (entry?.siteVersion === siteVersion) rows.push(entry.row);
    else missing.set(id, node);
  }
  for (const row of missing.size > 0 ? await readComments(reader(), postId, [...missing.keys()]) : []) {
    const node = missing.get(row.id);
    if (node) kept.set(node, { row, siteVersion });
    rows.push(row);
  }
  const votes = actor && (await readVotes(reader(), actor.id, ids));
  return rows.map((row) => {
    const vote = votes?.get(row.id);
    return vote ? { ...row, vote } : row;
  });
}
