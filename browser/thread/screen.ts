// Which comments are on the screen, and putting one there.
import { commentAround, detailsOf, partOf, threadElement, type Part } from './dom';

const CALM_FRAMES = 4;

let frame = 0;
const stop = (): void => cancelAnimationFrame(frame);

/**
 * Scrolls, and again whenever the page's height changes, until it has been calm for a moment. In a long thread the
 * comments out of sight have estimated heights, and the real ones that they take after a scroll can push its goal away.
 */
export function settle(scroll: () => void): void {
  let height = 0;
  let calm = 0;
  function step(): void {
    const { scrollHeight } = document.body;
    if (scrollHeight !== height) {
      [height, calm] = [scrollHeight, 0];
      scroll();
    }
    if (calm++ < CALM_FRAMES) frame = requestAnimationFrame(step);
  }
  // The reader's own scrolling comes first. A listener that is there already is not added again.
  for (const type of ['wheel', 'pointerdown', 'keydown'])
    addEventListener(type, stop, { capture: true, passive: true });
  stop();
  step();
}

/** Scrolls only as far as it takes to see a comment's header, and as much as fits from there to the part `upTo`. */
export function bringIntoView(element: HTMLElement, upTo: Part = 'header'): void {
  settle(() => {
    for (const part of [upTo, 'header'] as const)
      (partOf(element, part) ?? element).scrollIntoView({ block: 'nearest' });
  });
}

/** Moves the keyboard to an element, and shows it. */
export function focusOn(element: HTMLElement | null | undefined, upTo?: Part): void {
  if (!element) return;
  element.tabIndex = -1;
  element.focus({ preventScroll: true });
  bringIntoView(element, upTo);
}

/** Takes the reader to a comment that they have asked to read. */
export function goTo(comment: HTMLElement | null | undefined): void {
  focusOn(comment, comment && detailsOf(comment).open ? 'footer' : 'header');
}

/** The part of the window that the reader sees. A frame is as tall as its thread, and frame.ts notes what is out of sight. */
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

/** The first comment below this share of the screen. The gaps between replies belong to an ancestor, and do not count. */
export function commentInView(share = 0.3): HTMLElement | null {
  const { left, width } = threadElement().getBoundingClientRect();
  const { top, bottom } = screenEdges();
  for (let y = top + share * (bottom - top); y < bottom; y += 10) {
    const part = document.elementFromPoint(left + width / 2, y)?.closest('.c :is(header, .b, footer)');
    if (part) return commentAround(part);
  }
  return null;
}
