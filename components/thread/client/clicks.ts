// One listener for every link and button in the thread. What it does not handle, the browser does.
import { isStillAt } from '../../ui/focus';
import { loadMore } from './changes';
import { commentAround, complain, idOf, linkedComment, partOf } from './dom';
import { fetchFragment } from './fetch-fragment';
import type { Panel } from './inline-panel';
import type { ThreadPageFacts } from './page';
import { focusOn } from './screen';
import { castVote } from './vote';

/** Text that is selected in any comment or in the post, as a Markdown quotation. */
function selectedQuote(): string | undefined {
  const selection = getSelection();
  const text = selection?.anchorNode?.parentElement?.closest('.b') && selection.toString().trim();
  return text ? `${text.replace(/^/gm, '> ')}\n\n` : undefined;
}

export function watchClicks(
  thread: HTMLElement,
  page: ThreadPageFacts,
  open: (panel: Panel) => void,
  signal: AbortSignal,
): void {
  function actionFor(control: Element, comment: HTMLElement): (() => Promise<void>) | undefined {
    if (control instanceof HTMLButtonElement) return () => castVote(comment, control);
    if (!(control instanceof HTMLAnchorElement)) return undefined;
    if (control.dataset.more === 'replies') {
      return async () => {
        const first = await loadMore(control, comment, page.postId);
        if (isStillAt(control)) focusOn(first ?? comment);
      };
    }
    const id = idOf(comment);
    const kind = /\/(reply|edit|delete)$/.exec(control.pathname)?.[1];
    if (kind && !page.viewerId) return undefined;
    if (kind === 'reply') return async () => open({ kind, id, quote: selectedQuote(), takesFocus: true });
    if (kind === 'edit') {
      return async () => open({ kind, id, source: await fetchFragment(kind, id), takesFocus: isStillAt(control) });
    }
    if (kind === 'delete') {
      return async () => open({ kind, id, choices: await fetchFragment(kind, id), takesFocus: isStillAt(control) });
    }
    // The server links to a comment's own page unless it knows that the comment is on this one.
    const isJump = partOf(comment, 'footer')?.contains(control) && linkedComment(control);
    return isJump ? async () => jumpTo(control.hash) : undefined;
  }

  async function handle(event: MouseEvent): Promise<void> {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    const control = (event.target as Element).closest('a, button');
    const comment = commentAround(control);
    if (!control || !comment || control.closest('.panel')) return;
    const action = control.closest('.b') ? undefined : actionFor(control, comment);
    if (!action) return;
    event.preventDefault();
    if (control.ariaBusy) return;
    if (control.localName === 'a') control.ariaBusy = 'true';
    await action().catch((error: unknown) => complain(comment, error));
    control.ariaBusy = null;
  }

  thread.addEventListener('click', handle, { signal });
}

function jumpTo(hash: string): void {
  location.hash = hash;
  focusOn(document.getElementById(hash.slice(1)));
}
