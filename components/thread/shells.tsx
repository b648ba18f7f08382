// Each comment is rendered once for all who see it the same way.
import { LRUCache } from 'lru-cache';
import { ago } from '@/lib/core/language/format';
import { currentLanguage } from '@/lib/core/language/translate';
import { perProcess } from '@/lib/core/runtime/per-process';
import type { CommentView } from '@/lib/thread/view';
import { toHtml } from '../ui/to-html';
import { Comment } from './comment';

const MAX_BYTES = 24 * 1024 * 1024;
/** What a shell costs beside its text, roughly. */
const OVERHEAD_BYTES = 1_200;
/** Signed out, member, moderator, voted up, new, and so on. Each language has as many. */
const VARIANTS_KEPT = 6;

/** A comment's markup before and after its replies, with all that it was made from. It can never be stale. */
export interface CommentMarkup {
  view: CommentView;
  digest: string | undefined;
  age: string | undefined;
  opening: Buffer;
  closing: Buffer;
}

const shells = perProcess('comment shells', () => {
  const sizeOf = ({ opening }: CommentMarkup): number => 2 * opening.length + OVERHEAD_BYTES;
  const sizeCalculation = (variants: CommentMarkup[]): number =>
    variants.reduce((sum, shell) => sum + sizeOf(shell), 0);
  return new LRUCache<string, CommentMarkup[]>({ maxSize: MAX_BYTES, sizeCalculation });
});

function keyOf({ id }: CommentView): string {
  return `${currentLanguage()} ${id}`;
}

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

export function keptShellOf(view: CommentView, now: number): CommentMarkup | undefined {
  const age = ageOf(view, now);
  return shells.get(keyOf(view))?.find((kept) => kept.age === age && isAlike(kept.view, view));
}

/** Renders a tree of comments in one go, cuts the markup into their shells, and keeps those. */
export async function renderShells(views: CommentView[], now: number): Promise<CommentMarkup[]> {
  const rendered = await toHtml(views.map((view) => <Comment key={view.id} comment={view} />));
  // Stored HTML has neither of these elements, so each of their end tags is a comment's own.
  const pieces = rendered.split(/(?<=<\/footer>|<\/article>)/).values();
  const made: CommentMarkup[] = [];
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
  for (const shell of made) {
    const key = keyOf(shell.view);
    shells.set(key, [shell, ...(shells.get(key) ?? []).slice(0, VARIANTS_KEPT - 1)]);
  }
  return made;
}
