// Collapsing is the browser's own <details>. This only remembers it.
import { recall, remember } from '../../ui/storage';
import { commentAround, commentById, detailsOf, idOf } from './dom';
import { bringIntoView } from './screen';

const MOST_REMEMBERED = 2_000;

function collapsedIn(postId: number): string[] {
  return recall(`collapsed:${postId}`)?.split(',') ?? [];
}

export function restoreCollapse(postId: number, within?: HTMLElement[]): void {
  for (const id of collapsedIn(postId)) {
    const comment = commentById(id);
    if (comment && (within?.some((root) => root.contains(comment)) ?? true)) detailsOf(comment).open = false;
  }
}

export function watchCollapse(thread: HTMLElement, postId: number, signal: AbortSignal): void {
  restoreCollapse(postId);

  function save({ target: details }: Event): void {
    const comment = commentAround(details);
    if (!comment || details !== detailsOf(comment)) return;
    const id = String(idOf(comment));
    const ids = collapsedIn(postId);
    const { open } = detailsOf(comment);
    if (open !== ids.includes(id)) return;
    const kept = open ? ids.filter((other) => other !== id) : [...ids, id].slice(-MOST_REMEMBERED);
    remember(`collapsed:${postId}`, kept.join());
    // A long branch that is folded by its line may have begun far above the screen.
    if (!open) bringIntoView(comment);
  }

  thread.addEventListener('toggle', save, { capture: true, signal });
}
