// One click listener for all links in the thread. A link that it does not handle navigates as usual.
import { alertOf, isFocusStillOn, one } from '../elements';
import { navigate } from '../requests';
import { commentAround, setAlert, idOf, linkedComment } from './dom';
import { openPanel } from './panels';
import { focusOn } from './screen';
import { sendForComment } from './send-for-comment';
import { fetchUpdate, enqueue } from './updates';

/** Resolves to false if the link must be followed instead. */
type Action = () => Promise<boolean>;

function actionFor(link: HTMLAnchorElement, comment: HTMLElement | null): Action | undefined {
  if (link.dataset.form) return () => openPanel(link);
  if (comment && link.dataset.mark) return () => mark(comment, link.dataset.mark ?? '');
  if (!comment || link.dataset.more !== 'replies') return undefined;
  return async () => {
    const { update, added } = await enqueue(() => fetchUpdate({ expand: idOf(comment) }));
    if (isFocusStillOn(link) || document.activeElement?.matches('.more')) focusOn(added[0] ?? comment);
    return update !== undefined;
  };
}

/** Saves or unsaves the comment, or mutes or unmutes its author. */
async function mark(comment: HTMLElement, name: string): Promise<boolean> {
  const form = one<HTMLFormElement>('#mark');
  if (!form) return false;
  const values = new FormData(form);
  values.set(name, String(idOf(comment)));
  await sendForComment(comment, form, values);
  return true;
}

let lastFailure: HTMLElement | undefined;

async function handle(event: MouseEvent): Promise<void> {
  const link = (event.target as Element).closest('a');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  const comment = commentAround(link);
  if (link.closest('.c footer, .to') && linkedComment(link)) {
    event.preventDefault();
    location.hash = link.hash;
    return focusOn(linkedComment(link));
  }
  const action = actionFor(link, comment);
  if (!action) return;
  event.preventDefault();
  if (link.ariaBusy) return;
  link.ariaBusy = 'true';
  lastFailure?.remove();
  try {
    if (!(await action())) navigate(link.href);
  } catch (error) {
    lastFailure = alertOf(error);
    if (comment) setAlert(comment, lastFailure);
    else link.after(lastFailure);
  }
  link.ariaBusy = null;
}

export function watchClicks(): void {
  document.addEventListener('click', handle);
}
