import { undoAction } from '../../moderation/actions';
import { callAction } from '../../ui/call-action';

/** Undoes a delete that was done in place, then loads the page at the comment that has come back. */
export function undoButton(entryId: number, commentId: number): HTMLElement {
  const button = Object.assign(document.createElement('button'), { className: 'link', textContent: 'Undo' });
  button.onclick = async () => {
    const back = new URL(`#c${commentId}`, location.href);
    back.searchParams.set('at', String(commentId));
    // An address that differs only in its fragment would not be loaded anew.
    back.searchParams.set('undone', String(entryId));
    const form = new FormData();
    form.set('undo', String(entryId));
    form.set('back', back.href.slice(back.origin.length));
    const { error, goTo } = await callAction(undoAction, form);
    if (goTo) location.assign(goTo);
    else button.before(`${error?.message} `);
  };
  return button;
}
