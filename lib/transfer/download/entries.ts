import { reader } from '@/db/engine/connection';
import { readTexts, type CommentText } from '@/db/queries/transfer/thread-texts';
import type { PostVersions } from '@/db/queries/posts/versions';
import type { Actor } from '@/lib/access/viewer';
import { canReadComment } from '@/lib/access/visibility';
import { withImageUrls } from '@/lib/images/urls';
import { htmlToMarkdownInTurns } from '@/lib/text/html/to-markdown';
import type { ThreadNode } from '@/lib/thread/tree/sorted-tree';
import { sortLargeThread } from '@/lib/thread/tree/tree-cache';
import { walk } from '@/lib/thread/tree/nest';
import { anonymous, markedName } from '@/lib/access/identity';

/** A batch ends at whichever of these limits it reaches first. */
const BATCH = { comments: 200, bytes: 100_000 };

interface EntryText {
  author: string | null;
  isGuest: boolean;
  createdAt: number;
  score: number;
  markdown: string;
}

/** A comment as one reader may see it. */
export interface Entry {
  id: number;
  parentId: number | null;
  depth: number;
  status: 'visible' | 'pending' | 'deleted' | 'hidden';
  /** Missing from a placeholder. */
  text?: EntryText;
}

export function authorOf({ author, isGuest }: EntryText): string {
  return markedName(author ?? anonymous(), isGuest);
}

export async function markdownOf(text: Pick<CommentText, 'format' | 'body' | 'html'>): Promise<string> {
  return text.format === 'html' ? htmlToMarkdownInTurns(text.html) : withImageUrls(text.body);
}

function* batchesOf(all: Iterable<[ThreadNode, number]>): Generator<[ThreadNode, number][]> {
  let batch: [ThreadNode, number][] = [];
  let bytes = 0;
  for (const placed of all) {
    batch.push(placed);
    bytes += placed[0].item.bytes;
    if (batch.length < BATCH.comments && bytes < BATCH.bytes) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** The whole thread in reading order, oldest first among siblings, a batch at a time. */
export async function* entriesOf(actor: Actor, post: PostVersions): AsyncGenerator<Entry[]> {
  const thread = await sortLargeThread(actor, post, 'oldest');
  const below = (node?: ThreadNode): ThreadNode[] => thread.below(node, 'oldest');
  for (const batch of batchesOf(walk(below(), below))) {
    const ids = batch.map(([{ item }]) => item.id);
    const texts = new Map((await readTexts(reader(), post.id, ids)).map((row) => [row.id, row]));
    const entries: Entry[] = [];
    for (const [node, depth] of batch) {
      const { id, parentId, createdAt, ups, downs } = node.item;
      // A comment may have been removed since the download began.
      const row = texts.get(id);
      if (!row || !canReadComment(actor, row)) {
        entries.push({ id, parentId, depth, status: row?.status === 'deleted' ? 'deleted' : 'hidden' });
        continue;
      }
      const [author, isGuest] = [row.author, row.authorKind === 'guest'];
      const text = { author, isGuest, createdAt, score: ups - downs, markdown: await markdownOf(row) };
      entries.push({ id, parentId, depth, status: row.status === 'pending' ? 'pending' : 'visible', text });
    }
    yield entries;
  }
}
