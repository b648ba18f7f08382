// Finds the comments that are on screen, and scrolls to a comment.
import { commentAround, detailsOf, partOf, threadElement, type Part } from './dom';

const STABLE_FRAMES = 4;

let frame = 0;
const stop = (): void => cancelAnimationFrame(frame);

/**
 * Calls `scroll`, and repeats it until the page's height is stable. In a long thread, off-screen comments have
 * estimated heights, and their real heights can push the target away after a scroll.
 */
export function settle(scroll: () => void): void {
  let height = 0;
  let stableFrames = 0;
  function step(): void {
    const { scrollHeight } = document.body;
    if (scrollHeight !== height) {
      [height, stableFrames] = [scrollHeight, 0];
      scroll();
    }
    if (stableFrames++ < STABLE_FRAMES) frame = requestAnimationFrame(step);
  }
  // The reader's own input stops it. Adding the same listener twice has no effect.
  for (const type of ['wheel', 'pointerdown', 'keydown'])
    addEventListener(type, stop, { capture: true, passive: true });
  stop();
  step();
}

/** Scrolls just enough to show a comment's header, and as much as fits down to the part `upTo`. */
export function bringIntoView(element: HTMLElement, upTo: Part = 'header'): void {
  settle(() => {
    for (const part of [upTo, 'header'] as const)
      (partOf(element, part) ?? element).scrollIntoView({ block: 'nearest' });
  });
}

/** Focuses an element, and scrolls it into view. */
export function focusOn(element: HTMLElement | null | undefined, upTo?: Part): void {
  if (!element) return;
  element.tabIndex = -1;
  element.focus({ preventScroll: true });
  bringIntoView(element, upTo);
}

/** Focuses a comment, and shows as much of its text as fits. */
export function goTo(comment: HTMLElement | null | undefined): void {
  focusOn(comment, comment && detailsOf(comment).open ? 'footer' : 'header');
}

/** The visible part of the window. A frame is as tall as its thread, so frame.ts records how much is off screen. */
function screenEdges(): { top: number; bottom: number } {
  const { above = 0, below = 0 } = document.documentElement.dataset;
  return { top: Number(above), bottom: innerHeight - Number(below) };
}

/** Whether any of the comment's own text or links can be seen. */
export function isOnScreen(comment: HTMLElement | null): boolean {
  if (!comment?.isConnected) return false;
  const { top, bottom } = screenEdges();
  const last = partOf(comment, detailsOf(comment).open ? 'footer' : 'header') ?? comment;
  return comment.getBoundingClientRect().top < bottom && last.getBoundingClientRect().bottom > top;
}

/** The first comment below this fraction of the screen. Gaps between replies belong to an ancestor, and are skipped. */
export function commentInView(share = 0.3): HTMLElement | null {
  const { left, width } = threadElement().getBoundingClientRect();
  const { top, bottom } = screenEdges();
  for (let y = top + share * (bottom - top); y < bottom; y += 10) {
    const part = document.elementFromPoint(left + width / 2, y)?.closest('.c :is(header, .b, footer)');
    if (part) return commentAround(part);
  }
  return null;
}
