import { undoAction } from '../../moderation/actions';
import { callAction } from '../../ui/call-action';

/** Undoes a delete that was done in place, then loads the page at the comment that has come back. */
export function undoButton(entryId: number, commentId: number): HTMLElement {
  const button = Object.assign(document.createElement('button'), { className: 'link', textContent: 'Undo' });
  button.onclick = async () => {
    const form = new FormData();
    form.set('undo', String(entryId));
    const { error } = await callAction(undoAction, form);
    if (error) return button.before(`${error.message} `);
    const here = new URL(`#c${commentId}`, location.href);
    here.searchParams.set('at', String(commentId));
    history.replaceState(null, '', here);
    location.reload();
  };
  return button;
}
