// Collapsing is the browser's own <details>. This only remembers it.
import { recall, remember } from '../../ui/storage';
import { bringIntoView, commentAround, commentById, detailsOf, idOf, reveal } from './dom';
import { settle } from './settle';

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

export function watchCollapse(
  thread: HTMLElement,
  postId: number,
  targetId: number | undefined,
  signal: AbortSignal,
): void {
  const linked = (): HTMLElement | null => commentById(/^#c(\d+)$/.exec(location.hash)?.[1] ?? targetId);
  const wasCollapsed = collapsedIn(postId).length > 0;
  restoreCollapse(postId);
  const target = linked();
  if (target) {
    reveal(target);
    // Folding has moved it, or what is above has outgrown its estimate. A reader who has gone on down is left there.
    const isAstray = wasCollapsed || target.getBoundingClientRect().top > innerHeight * 0.9;
    if (isAstray && location.hash) settle(() => target.scrollIntoView());
  }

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
  addEventListener('hashchange', () => [linked()].forEach((comment) => comment && reveal(comment)), { signal });
}
