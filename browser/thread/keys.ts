// Single-key shortcuts. components/thread/keys-dialog.tsx lists them.
import { all, one } from '../elements';
import { recall, remember } from '../storage';
import { commentAround, detailsOf, parentOf, partOf, reveal } from './dom';
import { commentInView, focusOn, goTo, isOnScreen } from './screen';

const KEYS_OFF = 'keys-off';

const expandedComments = (): HTMLElement[] => all('.c:not(details:not([open]) .c)');

function isAfter(later: Element, earlier: Element): boolean {
  return (earlier.compareDocumentPosition(later) & Node.DOCUMENT_POSITION_FOLLOWING) > 0;
}

function press(comment: Element | null, selector: string): void {
  one(selector, comment && partOf(comment, 'footer'))?.click();
}

function showHelp(): void {
  (one('#keys input') as HTMLInputElement).checked = !recall(KEYS_OFF);
  one<HTMLDialogElement>('#keys')?.showModal();
}

function goToNextNew(current: HTMLElement | null): void {
  const news = all('.c:is(.new, .arrived)');
  const next = news.find((comment) => !current || isAfter(comment, current)) ?? news[0];
  if (!next) return one('#news')?.click();
  reveal(next);
  goTo(next);
}

/** The keys that act on the focused comment. */
const ON_COMMENT: Record<string, (current: HTMLElement) => void> = {
  j: (current) => goTo(expandedComments().find((comment) => isAfter(comment, current))),
  k: (current) => goTo(expandedComments().findLast((comment) => isAfter(current, comment))),
  p: (current) => goTo(parentOf(current)),
  u: (current) => press(current, '.up'),
  d: (current) => press(current, '.down'),
  c(current) {
    detailsOf(current).open = !detailsOf(current).open;
    focusOn(current);
  },
};

function handle(event: KeyboardEvent): void {
  const { key } = event;
  const isTyping = (event.target as Element).closest?.('input, textarea, select, dialog, [contenteditable]');
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey || !/^[jkpudcnr?]$/.test(key) || recall(KEYS_OFF))
    return;
  event.preventDefault();
  const focused = commentAround(document.activeElement);
  const current = isOnScreen(focused) ? focused : null;
  if (key === '?') showHelp();
  else if (key === 'n') goToNextNew(focused);
  else if (key === 'r') press(current ?? commentAround(getSelection()?.anchorNode?.parentElement), '[data-form=reply]');
  else if (current) ON_COMMENT[key]?.(current);
  // If no focused comment is on screen, the key focuses the first visible one.
  else goTo(commentInView(0) ?? expandedComments()[0]);
}

export function watchKeys(): void {
  document.addEventListener('keydown', handle);
  one('#show-keys')?.addEventListener('click', showHelp);
  one('#keys')?.addEventListener('change', ({ target }) => {
    remember(KEYS_OFF, (target as HTMLInputElement).checked ? '' : '1');
  });
}
