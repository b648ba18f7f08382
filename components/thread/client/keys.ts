import { recall } from '../../ui/storage';
import { commentAround, detailsOf, parentOf, partOf, reveal } from './dom';
import { commentInView, focusOn, goTo, isOnScreen } from './screen';

export const KEYS_OFF = 'keys-off';

export const KEYS: [key: string, meaning: string][] = [
  ['j', 'Next comment'],
  ['k', 'Previous comment'],
  ['p', 'Parent'],
  ['n', 'Next new comment'],
  ['c', 'Collapse or expand'],
  ['r', 'Reply, quoting the selected text'],
  ['u', 'Vote up'],
  ['d', 'Vote down'],
  ['?', 'This list'],
];

function press(comment: Element | null | undefined, selector: string): void {
  if (comment) partOf(comment, 'footer')?.querySelector<HTMLElement>(selector)?.click();
}

export function watchKeys(thread: HTMLElement, showHelp: () => void, signal: AbortSignal): void {
  const all = (selector: string): HTMLElement[] => [...thread.querySelectorAll<HTMLElement>(selector)];
  const unfolded = (): HTMLElement[] => all('.c:not(details:not([open]) .c)');
  const isAfter = (one: Element, other: Element): boolean =>
    (other.compareDocumentPosition(one) & Node.DOCUMENT_POSITION_FOLLOWING) > 0;

  function act(key: string, current: HTMLElement | null): void {
    if (key === '?') return showHelp();
    if (key === 'n') {
      const news = all('.new');
      const next = news.find((comment) => !current || isAfter(comment, current)) ?? news[0];
      if (next) reveal(next);
      else document.getElementById('news')?.click();
      return goTo(next);
    }
    if (key === 'r')
      return press(current ?? commentAround(getSelection()?.anchorNode?.parentElement), '[href$="/reply"]');
    // With no chosen comment in sight, a key chooses the first one that is.
    if (!current) return goTo(commentInView(0) ?? unfolded()[0]);
    if (key === 'j') goTo(unfolded().find((comment) => isAfter(comment, current)));
    if (key === 'k') goTo(unfolded().findLast((comment) => isAfter(current, comment)));
    if (key === 'p') goTo(parentOf(current));
    if (key === 'u') press(current, '.up');
    if (key === 'd') press(current, '.down');
    if (key === 'c') {
      detailsOf(current).open = !detailsOf(current).open;
      focusOn(current);
    }
  }

  function handle(event: KeyboardEvent): void {
    const isTyping = (event.target as Element).closest?.('input, textarea, select, dialog, [contenteditable]');
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey || recall(KEYS_OFF)) return;
    if (!KEYS.some(([key]) => key === event.key)) return;
    event.preventDefault();
    const focused = commentAround(document.activeElement);
    act(event.key, isOnScreen(focused) || event.key === 'n' ? focused : null);
  }

  document.addEventListener('keydown', handle, { signal });
}
