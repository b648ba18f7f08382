const CALM_FRAMES = 4;

let frame = 0;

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
  cancelAnimationFrame(frame);
  step();
}
