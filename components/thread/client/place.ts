// Bringing the reader back to where they were. The browser remembers only a number of pixels, which means little once
// comments out of sight have estimated heights, branches have been folded, or replies have been loaded in place.
import { commentAround, commentById, idOf, partOf } from './dom';
import type { ThreadPageFacts } from './page';
import { settle } from './settle';

const key = (): string => `thicket:place:${location.pathname}${location.search}`;

/** Makes the address one that shows this comment, for a reload or for Back. */
export function putInAddress(comment: HTMLElement): void {
  const url = new URL(location.href);
  if (!url.pathname.startsWith('/comments/')) url.searchParams.set('at', String(idOf(comment)));
  url.hash = comment.id;
  // Without a state of ours, Next's router takes the new address for its own and will not put the old one back.
  history.replaceState(null, '', url);
}

function topOf(comment: HTMLElement): number {
  return partOf(comment, 'header')?.getBoundingClientRect().top ?? 0;
}

/** The gaps between replies belong to an ancestor, which may begin far above the screen, so they do not count. */
function commentInView(thread: HTMLElement): HTMLElement | null {
  const { left, width } = thread.getBoundingClientRect();
  for (let y = innerHeight * 0.3; y < innerHeight; y += 10) {
    const part = document.elementFromPoint(left + width / 2, y)?.closest('.c :is(header, .b, footer)');
    if (part) return commentAround(part);
  }
  return null;
}

export function keepPlace(thread: HTMLElement, page: ThreadPageFacts, signal: AbortSignal): void {
  let lastClicked: HTMLElement | null = null;

  function save(): void {
    const isInView = lastClicked?.isConnected && Math.abs(topOf(lastClicked)) < innerHeight;
    const comment = isInView ? lastClicked : commentInView(thread);
    try {
      sessionStorage.setItem(key(), comment ? `${idOf(comment)} ${topOf(comment)}` : '');
    } catch {
      // Storage is switched off, and the browser's own memory must do.
    }
  }

  function restore(): void {
    const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    try {
      const [id, top] = sessionStorage.getItem(key())?.split(' ') ?? [];
      const comment = arrival?.type !== 'navigate' && commentById(id);
      if (!comment) return;
      settle(() => {
        // The first step has the comment laid out, so that the second can be exact.
        comment.scrollIntoView();
        scrollBy(0, topOf(comment) - Number(top));
      });
    } catch {
      // As above.
    }
  }

  function noteClick({ target, defaultPrevented }: MouseEvent): void {
    if (defaultPrevented || !(target as Element).closest('a:not([href^="#"])')) return;
    lastClicked = commentAround(target);
    if (lastClicked?.closest('.loaded') && !page.targetId) putInAddress(lastClicked);
  }

  restore();
  thread.addEventListener('click', noteClick, { signal });
  addEventListener('pagehide', save, { signal });
}
