// Comments as bytes. They skip Next's payload format, and each is rendered once for all who see it the same way.
import { LRUCache } from 'lru-cache';
import { perProcess } from '@/lib/per-process';
import type { CommentView } from '@/lib/thread/view';
import { ago } from '@/lib/time';
import { toHtml } from '../ui/to-html';
import { Comment } from './comment';
import { digestOf } from './digest';

const MOST_BYTES = 24 * 1024 * 1024;
/** What a shell costs beside its text, roughly. */
const OVERHEAD_BYTES = 1_200;
/** Signed out, member, moderator, voted up, new, and so on. */
const VARIANTS_KEPT = 6;

/** A comment's markup before and after its replies, with all that it was made from. It can never be stale. */
interface Shell {
  view: CommentView;
  digest: string;
  age: string | undefined;
  opening: Buffer;
  closing: Buffer;
}

const shells = perProcess('comment shells', () => {
  const sizeOf = ({ opening }: Shell): number => 2 * opening.length + OVERHEAD_BYTES;
  const sizeCalculation = (variants: Shell[]): number => variants.reduce((sum, shell) => sum + sizeOf(shell), 0);
  return new LRUCache<number, Shell[]>({ maxSize: MOST_BYTES, sizeCalculation });
});

function isAlike(a: object, b: object): boolean {
  for (const key in a) {
    const [one, other] = [a[key as never] as unknown, b[key as never] as unknown];
    if (one === other || key === 'replies') continue;
    if (!(one && other && typeof one === 'object' && isAlike(one, other))) return false;
  }
  for (const key in b) if (!(key in a)) return false;
  return true;
}

/** The shell of each of the comments and of their replies, by id. */
export async function shellsOf(comments: CommentView[]): Promise<Map<number, Shell>> {
  const now = Date.now();
  const found = new Map<number, Shell>();
  const ageOf = ({ text }: CommentView): string | undefined => text && ago(text.createdAt, now);

  /** The tree of the comments that have no shell yet. */
  function missingIn(views: CommentView[], missing: CommentView[] = []): CommentView[] {
    for (const view of views) {
      const age = ageOf(view);
      const shell = shells.get(view.id)?.find((kept) => kept.age === age && isAlike(kept.view, view));
      if (shell) found.set(view.id, shell);
      if (shell) missingIn(view.replies, missing);
      else missing.push({ ...view, replies: missingIn(view.replies) });
    }
    return missing;
  }

  const missing = missingIn(comments);
  const rendered = await toHtml(missing.map((comment) => <Comment key={comment.id} comment={comment} />));
  // Stored HTML has neither of these elements, so each of their end tags is a comment's own.
  const pieces = rendered.split(/(?<=<\/footer>|<\/article>)/).values();
  const nextPiece = (): Buffer => Buffer.from(pieces.next().value ?? '');
  function keep(view: CommentView): void {
    const opening = nextPiece();
    view.replies.forEach(keep);
    const shell = {
      view: { ...view, replies: [] },
      digest: digestOf(view),
      age: ageOf(view),
      opening,
      closing: nextPiece(),
    };
    found.set(view.id, shell);
    shells.set(view.id, [shell, ...(shells.get(view.id) ?? []).slice(0, VARIANTS_KEPT - 1)]);
  }
  missing.forEach(keep);
  return found;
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
