// Comments as bytes, which skip Next's payload format.
import { currentLanguage } from '@/lib/core/language/translate';
import { memoized } from '@/lib/core/runtime/memoized';
import { perProcess } from '@/lib/core/runtime/per-process';
import type { CommentView } from '@/lib/thread/view';
import { MINUTE } from '@/lib/core/runtime/time';
import { keptShellOf, renderShells, type CommentMarkup } from './shells';
import { yieldToEventLoop } from '@/lib/core/runtime/turns';

const RENDERED_PER_TURN = 300;

export interface RenderedComment {
  shell: CommentMarkup;
  replies: RenderedComment[];
  /** "5 minutes ago" is true of this time. */
  at: number;
}

/** By language, for the frozen views, which are the ones that lib/thread/view-cache.ts gives out again. */
const renderedIn = perProcess('rendered views', () =>
  memoized<string, WeakMap<CommentView, RenderedComment>>(() => new WeakMap()),
);

export async function renderComments(comments: CommentView[]): Promise<RenderedComment[]> {
  const now = Date.now();
  const byView = renderedIn(currentLanguage());
  const whole = new Map<number, RenderedComment>();
  const shells = new Map<number, CommentMarkup>();
  let room = 0;

  /** The tree of the comments that have no shell yet, as far as there is room in this turn. */
  function missingIn(views: CommentView[], missing: CommentView[] = []): CommentView[] {
    for (const view of views) {
      if (room === 0) break;
      const known = byView.get(view);
      if (known && Math.abs(now - known.at) < MINUTE) whole.set(view.id, known);
      if (whole.has(view.id)) continue;
      const shell = shells.get(view.id) ?? keptShellOf(view, now);
      if (shell) {
        shells.set(view.id, shell);
        missingIn(view.replies, missing);
      } else {
        room--;
        missing.push({ ...view, replies: missingIn(view.replies) });
      }
    }
    return missing;
  }

  function assemble(view: CommentView): RenderedComment {
    const known = whole.get(view.id);
    if (known) return known;
    const replies = view.replies.map(assemble);
    const at = replies.reduce((earliest, reply) => Math.min(earliest, reply.at), now);
    const rendered = { shell: shells.get(view.id) as CommentMarkup, replies, at };
    if (Object.isFrozen(view)) byView.set(view, rendered);
    return rendered;
  }

  for (;;) {
    room = RENDERED_PER_TURN;
    const missing = missingIn(comments);
    for (const shell of missing.length > 0 ? await renderShells(missing, now) : []) shells.set(shell.view.id, shell);
    if (room > 0) return comments.map(assemble);
    await yieldToEventLoop();
  }
}

/** In pieces, because a long thread's are worth joining only once, with the rest of the page. */
export async function commentsHtml(comments: CommentView[]): Promise<Buffer[]> {
  const pieces: Buffer[] = [];
  function add({ shell, replies }: RenderedComment): void {
    pieces.push(shell.opening);
    replies.forEach(add);
    pieces.push(shell.closing);
  }
  (await renderComments(comments)).forEach(add);
  return pieces;
}
