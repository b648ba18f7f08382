// Bringing the reader back to where they were. The browser remembers only a number of pixels, which means little once
// comments out of sight have estimated heights, branches have been folded, or replies have been loaded in place.
import { loadMore } from './changes';
import { commentAround, commentById, idOf, linkedComment, parentOf, partOf, reveal } from './dom';
import type { ThreadPageFacts } from './page';
import { commentInView, isOnScreen, settle } from './screen';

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

interface Place {
  id: number;
  top: number;
  /** The replies on the screen that a new load of the page may lack, outermost first. */
  loaded: [id: number, parentId: number][];
}

const keyOf = (hash: string): string => `thicket:place:${location.pathname}${location.search}${hash}`;

function placeOf(comment: HTMLElement): Place {
  const loaded = [...document.querySelectorAll('.c .loaded')].filter((reply) => {
    const { top, bottom } = reply.getBoundingClientRect();
    return top < innerHeight && bottom > 0;
  });
  return {
    id: idOf(comment),
    top: topOf(comment),
    loaded: loaded.map((reply) => [idOf(reply), idOf(parentOf(reply) as HTMLElement)]),
  };
}

/** Notes where a comment is on the screen, as the place for this page's address with that hash. */
function save(hash: string, comment?: HTMLElement | null): void {
  try {
    sessionStorage.setItem(keyOf(hash), JSON.stringify(comment ? placeOf(comment) : null));
  } catch {
    // Storage is switched off, and the browser's own memory must do.
  }
}

async function loadAgain([id, parentId]: Place['loaded'][number], postId: number): Promise<void> {
  const parent = commentById(parentId);
  while (parent && !commentById(id)) {
    const link = partOf(parent, 'more');
    if (link?.dataset.more !== 'replies') return;
    await loadMore(link as HTMLAnchorElement, parent, postId);
  }
}

/** False if the address has no place, or it cannot be reached. */
async function restore(postId: number): Promise<boolean> {
  try {
    const place: Place | null = JSON.parse(sessionStorage.getItem(keyOf(location.hash)) ?? 'null');
    for (const reply of place?.loaded ?? []) await loadAgain(reply, postId);
    const comment = commentById(place?.id);
    if (!place || !comment) return false;
    settle(() => {
      // The first step has the comment laid out, so that the second can be exact.
      comment.scrollIntoView();
      scrollBy(0, topOf(comment) - place.top);
    });
    return true;
  } catch {
    return false;
  }
}

function showLinked(): void {
  const comment = linkedComment(location);
  if (!comment) return;
  reveal(comment);
  settle(() => comment.scrollIntoView());
}

export function keepPlace(thread: HTMLElement, page: ThreadPageFacts, signal: AbortSignal): void {
  let lastClicked: HTMLElement | null = null;

  function saveHere(): void {
    // A comment that the member has just written may be elsewhere among its siblings on the next load.
    const chosen = [lastClicked, commentAround(document.activeElement)].find(isOnScreen);
    save(location.hash, chosen ?? commentInView());
  }

  function beforeClick({ target }: MouseEvent): void {
    const link = (target as Element).closest('a');
    if (!link?.hash) return;
    // If the link stays in the page, only Back may find a place saved.
    save(link.hash);
    save(location.hash, commentAround(link) ?? commentInView());
  }

  function afterClick({ target, defaultPrevented }: MouseEvent): void {
    if (defaultPrevented || !(target as Element).closest('a:not([href^="#"])')) return;
    lastClicked = commentAround(target);
    if (lastClicked?.closest('.loaded') && !page.targetId) putInAddress(lastClicked);
  }

  async function arrive(mayBeBack: boolean, mayBeAstray: boolean): Promise<void> {
    const isRestored = mayBeBack && (await restore(page.postId));
    if (!isRestored && mayBeAstray) showLinked();
  }

  const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const target = linkedComment(location) ?? commentById(page.targetId);
  void arrive(arrival?.type !== 'navigate', thread.matches('.long, :has(details:not([open]))'));
  if (target) reveal(target);

  document.addEventListener('click', beforeClick, { capture: true, signal });
  thread.addEventListener('click', afterClick, { signal });
  addEventListener('hashchange', () => arrive(true, true), { signal });
  addEventListener('pagehide', saveHere, { signal });
}
