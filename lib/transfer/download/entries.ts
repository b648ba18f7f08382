import { reader } from '@/db/connection';
import { readBones } from '@/db/thread';
import { readTexts, type CommentText } from '@/db/transfer/thread-texts';
import type { Actor } from '../../accounts/viewer';
import { canReadComment } from '../../comments/permissions';
import { Arrangement, type CommentNode } from '../../thread/arrangement';
import { ANONYMOUS } from '../../thread/view';
import { htmlToMarkdown } from './html-to-markdown';

const BATCH = 200;

/** A comment as one reader may see it. */
export interface Entry {
  id: number;
  parentId: number | null;
  depth: number;
  status: 'visible' | 'pending' | 'deleted' | 'hidden';
  /** Missing from a placeholder. */
  text?: { author: string; createdAt: number; score: number; markdown: string };
}

export function markdownOf({ format, body, html }: Pick<CommentText, 'format' | 'body' | 'html'>): string {
  return format === 'html' ? htmlToMarkdown(html) : body;
}

/** The whole thread in reading order, oldest first among siblings, a batch at a time. */
export async function* entriesOf(actor: Actor, postId: number): AsyncGenerator<Entry[]> {
  const thread = new Arrangement(await readBones(reader(), postId), (bone) => canReadComment(actor, bone));
  const stack: { node: CommentNode; depth: number }[] = [];
  const pushBelow = (node: CommentNode | undefined, depth: number): void => {
    for (const reply of thread.below(node, 'oldest').toReversed()) stack.push({ node: reply, depth: depth + 1 });
  };

  pushBelow(undefined, 0);
  while (stack.length > 0) {
    const batch: typeof stack = [];
    for (let next; batch.length < BATCH && (next = stack.pop());) {
      batch.push(next);
      pushBelow(next.node, next.depth);
    }
    const ids = batch.map(({ node }) => node.item.id);
    const texts = new Map((await readTexts(reader(), postId, ids)).map((row) => [row.id, row]));
    yield batch.map(({ node, depth }): Entry => {
      const { id, parentId, createdAt, ups, downs } = node.item;
      // A comment may have been removed since the download began.
      const row = texts.get(id);
      if (!row || !canReadComment(actor, row)) {
        return { id, parentId, depth, status: row?.status === 'deleted' ? 'deleted' : 'hidden' };
      }
      const text = { author: row.author ?? ANONYMOUS, createdAt, score: ups - downs, markdown: markdownOf(row) };
      return { id, parentId, depth, status: row.status === 'pending' ? 'pending' : 'visible', text };
    });
  }
}
