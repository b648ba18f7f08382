// Restores the reader's scroll position as a comment and an offset. The browser restores only pixels, which are wrong
// once off-screen comments have estimated heights, branches are collapsed, or replies were loaded in place.
import { all } from '../elements';
import { commentAround, commentById, idOf, linkedComment, parentOf, partOf, reveal, threadElement } from './dom';
import { reopenDrafts } from './panels';
import { commentInView, isOnScreen, settle } from './screen';
import { fetchUpdate, enqueue } from './updates';

/** Points the URL at this comment, for a reload or Back. */
export function putInUrl(comment: HTMLElement): void {
  const url = new URL(location.href);
  url.searchParams.set('at', String(idOf(comment)));
  url.hash = comment.id;
  history.replaceState(null, '', url);
  // In a frame, frame.ts passes the new URL on to the article.
  dispatchEvent(new Event('place'));
}

function topOf(comment: HTMLElement): number {
  return partOf(comment, 'header')?.getBoundingClientRect().top ?? 0;
}

interface ReadingPlace {
  id: number;
  top: number;
  /** The replies on screen that were loaded in place and may be missing after a reload, outermost first. */
  loaded: [id: number, parentId: number][];
}

const keyOf = (hash: string): string => `thicket:place:${location.pathname}${location.search}${hash}`;

function placeOf(comment: HTMLElement): ReadingPlace {
  const loaded = all('.c .loaded').filter((reply) => {
    const { top, bottom } = reply.getBoundingClientRect();
    return top < innerHeight && bottom > 0;
  });
  return {
    id: idOf(comment),
    top: topOf(comment),
    loaded: loaded.map((reply) => [idOf(reply), idOf(parentOf(reply) as HTMLElement)]),
  };
}

/** Stores a comment's position on screen, under this page's URL with the given hash. */
function save(hash: string, comment?: HTMLElement | null): void {
  try {
    sessionStorage.setItem(keyOf(hash), JSON.stringify(comment ? placeOf(comment) : null));
  } catch {
    // Storage is disabled, so the browser's own scroll restoration applies.
  }
}

async function loadAgain([id, parentId]: ReadingPlace['loaded'][number]): Promise<void> {
  const parent = commentById(parentId);
  while (parent && !commentById(id)) {
    if (partOf(parent, 'more')?.dataset.more !== 'replies') return;
    const { added } = await enqueue(() => fetchUpdate({ expand: parentId }));
    if (added.length === 0) return;
  }
}

/** Returns false if no position is stored for the URL, or its comment cannot be found. */
async function restore(): Promise<boolean> {
  try {
    const place: ReadingPlace | null = JSON.parse(sessionStorage.getItem(keyOf(location.hash)) ?? 'null');
    for (const reply of place?.loaded ?? []) await loadAgain(reply);
    if (place?.loaded.length) reopenDrafts();
    const comment = commentById(place?.id);
    if (!place || !comment) return false;
    settle(() => {
      // The first scroll forces the comment's layout, so that the second can be exact.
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

export function keepPlace(): void {
  const thread = threadElement();
  let lastClicked: HTMLElement | null = null;

  function saveHere(): void {
    // A comment that the member has just written may be elsewhere among its siblings on the next load.
    const chosen = [lastClicked, commentAround(document.activeElement)].find(isOnScreen);
    save(location.hash, chosen ?? commentInView());
  }

  function beforeClick({ target }: MouseEvent): void {
    const link = (target as Element).closest('a');
    if (!link?.hash) return;
    // Clears the target's stored position, so that an in-page link scrolls to the target itself.
    save(link.hash);
    save(location.hash, commentAround(link) ?? commentInView());
  }

  function afterClick({ target, defaultPrevented }: MouseEvent): void {
    if (defaultPrevented || !(target as Element).closest('a:not([href^="#"])')) return;
    lastClicked = commentAround(target);
    if (lastClicked?.closest('.loaded')) putInUrl(lastClicked);
  }

  /** The browser misses a link's target if heights are estimated, or if a branch above it has since been folded. */
  async function arrive(mayBeBack: boolean, mayHaveMissedTarget: boolean): Promise<void> {
    const isRestored = mayBeBack && (await restore());
    if (!isRestored && mayHaveMissedTarget) showLinked();
  }

  const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const target = linkedComment(location) ?? commentById(thread.dataset.target);
  const mayHaveMissedTarget = thread.matches('.long, :has(details:not([open]))');
  if (arrival?.type === 'navigate') void arrive(false, mayHaveMissedTarget);
  // The browser restores its own scroll position until just after the load, which would undo an earlier scroll.
  else addEventListener('load', () => setTimeout(() => arrive(true, mayHaveMissedTarget)));
  reveal(target);

  document.addEventListener('click', beforeClick, true);
  addEventListener('click', afterClick);
  addEventListener('hashchange', () => arrive(true, true));
  addEventListener('pagehide', saveHere);
}
