// Reads the texts that a page needs, and highlights the filter's words in them.
import type { ThreadComment } from '@/db/queries/comments/thread';
import { canReadComment } from '../access/visibility';
import { highlightHtml } from '../search/highlight';
import type { OpenThread } from './open';
import { yieldToEventLoop } from '@/db/engine/batches';

const CHARACTERS_PER_TURN = 30_000;

/** Returns the comments that the reader can see, by id. */
export async function readableTexts(thread: OpenThread, ids: Set<number>): Promise<Map<number, ThreadComment>> {
  const { actor, query, matches } = thread;
  const texts = new Map<number, ThreadComment>();
  let highlighted = 0;
  for (const row of ids.size > 0 ? await thread.textsOf([...ids]) : []) {
    if (!ids.has(row.id) || !canReadComment(actor, row)) continue;
    const isMarked = query.terms.length > 0 && matches?.(row);
    texts.set(row.id, isMarked ? { ...row, html: highlightHtml(row.html, query) } : row);
    if (isMarked) highlighted += row.html.length;
    if (highlighted < CHARACTERS_PER_TURN) continue;
    highlighted = 0;
    await yieldToEventLoop();
  }
  return texts;
}
