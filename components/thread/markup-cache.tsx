// Caches each comment's markup. An entry is used only if its whole view is equal, so it is never stale or another reader's.
import { LRUCache } from 'lru-cache';
import { ago } from '@/lib/core/language/format';
import { currentLanguage } from '@/lib/core/language/translate';
import { cacheBytes } from '@/lib/core/config/cache-sizes';
import { perProcess } from '@/lib/core/runtime/per-process';
import type { CommentView } from '@/lib/thread/view';
import { toHtml } from '../ui/to-html';
import { Comment } from './comment';

/** The approximate size of an entry without its markup. */
const OVERHEAD_BYTES = 1_200;
/** Per comment and language: signed out, member, moderator, voted up, new, and so on. */
const MAX_VARIANTS = 6;

/** A comment's markup before and after its replies, with the view and the age that it was rendered from. */
export interface CommentMarkup {
  view: CommentView;
  digest: string | undefined;
  age: string | undefined;
  opening: Buffer;
  closing: Buffer;
}

function createCache(): LRUCache<string, CommentMarkup[]> {
  const sizeOf = ({ opening }: CommentMarkup): number => 2 * opening.length + OVERHEAD_BYTES;
  const sizeCalculation = (variants: CommentMarkup[]): number =>
    variants.reduce((sum, markup) => sum + sizeOf(markup), 0);
  return new LRUCache<string, CommentMarkup[]>({ maxSize: cacheBytes('markup'), sizeCalculation });
}

const shared = perProcess('comment markup', (): { cache?: LRUCache<string, CommentMarkup[]> } => ({}));
const cache = (): LRUCache<string, CommentMarkup[]> => (shared.cache ??= createCache());

function keyOf({ id }: CommentView): string {
  return `${currentLanguage()} ${id}`;
}

/** Compares two views deeply, without their replies. All views have the same keys, even where a value is undefined. */
function isEqual(a: object, b: object): boolean {
  for (const key in a) {
    const [one, other] = [a[key as never] as unknown, b[key as never] as unknown];
    if (one === other || key === 'replies') continue;
    if (!(one && other && typeof one === 'object' && isEqual(one, other))) return false;
  }
  return true;
}

function ageOf({ text }: CommentView, now: number): string | undefined {
  return text && ago(text.createdAt, now);
}

export function cachedMarkup(view: CommentView, now: number): CommentMarkup | undefined {
  const age = ageOf(view, now);
  return cache()
    .get(keyOf(view))
    ?.find((markup) => markup.age === age && isEqual(markup.view, view));
}

/** Renders a tree of comments in one call to React, splits the result by comment, and caches the parts. */
export async function renderMarkup(views: CommentView[], now: number): Promise<CommentMarkup[]> {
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
  for (const markup of made) {
    const key = keyOf(markup.view);
    cache().set(key, [markup, ...(cache().get(key) ?? []).slice(0, MAX_VARIANTS - 1)]);
  }
  return made;
}
