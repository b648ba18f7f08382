// Comments as bytes. They skip Next's payload format, and each is rendered once for all who see it the same way.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { perProcess } from '@/lib/per-process';
import type { CommentView } from '@/lib/thread/view';
import { ago } from '@/lib/time';
import { toHtml } from '../ui/to-html';
import { Comment } from './comment';

const MOST_BYTES = 24 * 1024 * 1024;
/** What a shell costs beside its text, roughly. */
const OVERHEAD_BYTES = 1_200;
/** Signed out, member, moderator, voted up, new, and so on. */
const VARIANTS_KEPT = 6;
const RENDERED_PER_TURN = 300;

/** A comment's markup before and after its replies, with all that it was made from. It can never be stale. */
interface Shell {
  view: CommentView;
  digest: string | undefined;
  age: string | undefined;
  opening: Buffer;
  closing: Buffer;
}

const shells = perProcess('comment shells', () => {
  const sizeOf = ({ opening }: Shell): number => 2 * opening.length + OVERHEAD_BYTES;
  const sizeCalculation = (variants: Shell[]): number => variants.reduce((sum, shell) => sum + sizeOf(shell), 0);
  return new LRUCache<number, Shell[]>({ maxSize: MOST_BYTES, sizeCalculation });
});

/** All views have the same keys, also where a value is undefined. */
function isAlike(a: object, b: object): boolean {
  for (const key in a) {
    const [one, other] = [a[key as never] as unknown, b[key as never] as unknown];
    if (one === other || key === 'replies') continue;
    if (!(one && other && typeof one === 'object' && isAlike(one, other))) return false;
  }
  return true;
}

function ageOf({ text }: CommentView, now: number): string | undefined {
  return text && ago(text.createdAt, now);
}

function keptShellOf(view: CommentView, now: number): Shell | undefined {
  const age = ageOf(view, now);
  return shells.get(view.id)?.find((kept) => kept.age === age && isAlike(kept.view, view));
}

/** Renders a tree of comments in one go, and cuts the markup into their shells. */
async function renderShells(views: CommentView[], now: number): Promise<Shell[]> {
  const rendered = await toHtml(views.map((view) => <Comment key={view.id} comment={view} />));
  // Stored HTML has neither of these elements, so each of their end tags is a comment's own.
  const pieces = rendered.split(/(?<=<\/footer>|<\/article>)/).values();
  const made: Shell[] = [];
  function cut(view: CommentView): void {
    const opening = pieces.next().value ?? '';
    view.replies.forEach(cut);
    made.push({
      view: { ...view, replies: [] },
      digest: /data-digest="([^"]*)/.exec(opening)?.[1],
      age: ageOf(view, now),
      opening: Buffer.from(opening),
      closing: Buffer.from(pieces.next().value ?? ''),
    });
  }
  views.forEach(cut);
  return made;
}

/** The shell of each of the comments and of their replies, by id. */
export async function shellsOf(comments: CommentView[]): Promise<Map<number, Shell>> {
  const now = Date.now();
  const found = new Map<number, Shell>();
  let room = 0;

  /** The tree of the comments that have no shell yet, as far as there is room in this turn. */
  function missingIn(views: CommentView[], missing: CommentView[] = []): CommentView[] {
    for (const view of views) {
      if (room === 0) break;
      const shell = found.get(view.id) ?? keptShellOf(view, now);
      if (shell) {
        found.set(view.id, shell);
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
    for (const shell of missing.length > 0 ? await renderShells(missing, now) : []) {
      const { id } = shell.view;
      found.set(id, shell);
      shells.set(id, [shell, ...(shells.get(id) ?? []).slice(0, VARIANTS_KEPT - 1)]);
    }
    if (room > 0) return found;
    await nextTurn();
  }
}

/** In pieces, because joining a long thread's is worth doing only once, with the rest of the page. */
export async function commentsHtml(comments: CommentView[]): Promise<Buffer[]> {
  const found = await shellsOf(comments);
  const parts: Buffer[] = [];
  function assemble({ id, replies }: CommentView): void {
    const { opening, closing } = found.get(id) as Shell;
    parts.push(opening);
    replies.forEach(assemble);
    parts.push(closing);
  }
  comments.forEach(assemble);
  return parts;
}
