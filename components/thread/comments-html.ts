// Renders comments to bytes, which bypass Next's payload format.
import { yieldToEventLoop } from '@/lib/core/runtime/turns';
import type { CommentView } from '@/lib/thread/view';
import { cachedMarkup, renderMarkup, type CommentMarkup } from './markup-cache';

const RENDERED_PER_TURN = 100;

/** Renders the comments that are not cached. Returns a function that gives the markup of any comment in these trees. */
export async function renderComments(comments: CommentView[]): Promise<(view: CommentView) => CommentMarkup> {
  const now = Date.now();
  const byId = new Map<number, CommentMarkup>();
  let room = 0;

  /** Collects up to `room` comments that have no markup yet, as a tree. */
  function missingIn(views: CommentView[], missing: CommentView[] = []): CommentView[] {
    for (const view of views) {
      if (room === 0) break;
      const markup = byId.get(view.id) ?? cachedMarkup(view, now);
      if (markup) {
        byId.set(view.id, markup);
        missingIn(view.replies, missing);
      } else {
        room--;
        missing.push({ ...view, replies: missingIn(view.replies) });
      }
    }
    return missing;
  }

  for (;;) {
    room = RENDERED_PER_TURN;
    const missing = missingIn(comments);
    for (const markup of missing.length > 0 ? await renderMarkup(missing, now) : []) byId.set(markup.view.id, markup);
    if (room > 0) return ({ id }) => byId.get(id) as CommentMarkup;
    await yieldToEventLoop();
  }
}

/** Returns the cached buffers without joining them, so that server/http/gzip-pieces.ts can recognise them. */
export async function commentsHtml(comments: CommentView[]): Promise<Buffer[]> {
  const markupOf = await renderComments(comments);
  const pieces: Buffer[] = [];
  function add(view: CommentView): void {
    const { opening, closing } = markupOf(view);
    pieces.push(opening);
    view.replies.forEach(add);
    pieces.push(closing);
  }
  comments.forEach(add);
  return pieces;
}
