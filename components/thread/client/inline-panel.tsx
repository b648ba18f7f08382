import { useLayoutEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Deleted } from '@/lib/comments/delete';
import { count } from '@/lib/count';
import type { Shown } from '../../comment/actions';
import { DeleteForm, EditForm, ReplyForm } from '../../comment/comment-forms';
import { isStillAt } from '../../ui/focus';
import { remember } from '../../ui/storage';
import type { Fragments } from '../fragments';
import { place, removeComment, removeSubtree, showComments } from './changes';
import { commentById, lineageOf, partOf, reveal } from './dom';
import { setAside } from './drafts';
import type { ThreadPageFacts } from './page';
import { putInAddress } from './place';
import { focusOn } from './screen';
import { undoButton } from './undo';

export type Panel = { id: number; takesFocus?: boolean } & (
  | { kind: 'reply'; quote?: string }
  | { kind: 'edit'; source: Fragments['edit'] }
  | { kind: 'delete'; choices: Fragments['delete'] }
);

/** Puts a comment that the member has just written on the page, and the keyboard on it. */
export async function landOn({ fragment }: Shown, form: HTMLFormElement, clearForm: () => void): Promise<void> {
  const takesFocus = isStillAt(form);
  const [comment] = fragment ? place(fragment, true) : [];
  if (!comment) throw new Error('The comment has no place on this page');
  clearForm();
  putInAddress(comment);
  if (!takesFocus) return;
  reveal(comment);
  focusOn(comment);
}

/** An editor stands before the text, which it hides. The other forms follow the comment's links. */
function attach(slot: HTMLElement, { id, kind }: Pick<Panel, 'id' | 'kind'>): void {
  const comment = commentById(id);
  if (comment && kind === 'edit') partOf(comment, 'text')?.before(slot);
  else if (comment) partOf(comment, 'footer')?.after(slot);
}

/** A form in its comment. */
export function InlinePanel({
  panel,
  page,
  onClose,
}: {
  panel: Panel;
  page: ThreadPageFacts;
  onClose: () => void;
}): ReactNode {
  const { id, kind, takesFocus } = panel;
  const [slot] = useState(() => {
    const element = Object.assign(document.createElement('div'), { className: `panel ${kind}` });
    // It must be in the document before its form's effects run.
    commentById(id)?.querySelector(`:scope > details > .panel.${kind}`)?.remove();
    attach(element, panel);
    return element;
  });
  useLayoutEffect(() => {
    if (!slot.isConnected) attach(slot, { id, kind });
    return () => slot.remove();
  }, [id, kind, slot]);
  useLayoutEffect(() => {
    if (!takesFocus) return;
    slot.querySelector<HTMLElement>('textarea, :checked')?.focus({ preventScroll: true });
    slot.scrollIntoView({ block: 'nearest' });
  }, [panel, slot, takesFocus]);

  function close(): void {
    slot.remove();
    onClose();
  }

  function dismiss(): void {
    // What has been sent cannot be called back, and a refusal needs the form.
    if (slot.querySelector('[aria-busy]')) return;
    const text = slot.querySelector('textarea');
    if (kind === 'reply' && text?.value) remember(setAside(id), '1');
    else text?.form?.dispatchEvent(new Event('sent'));
    close();
    commentById(id)?.querySelector<HTMLElement>(`:scope > details > footer > [href$="/${kind}"]`)?.focus();
  }

  function dismissOnEscape({ key, nativeEvent }: KeyboardEvent): void {
    // Cancelling keeps a reply's text but discards an edit's, which a stray key must not do.
    const wouldLoseText = panel.kind === 'edit' && slot.querySelector('textarea')?.value !== panel.source.body;
    if (key === 'Escape' && !nativeEvent.isComposing && !wouldLoseText) dismiss();
  }

  async function afterDelete({ postId, count: number, entryId }: Deleted, form: HTMLFormElement): Promise<void> {
    const scope = new FormData(form).get('scope');
    const comment = commentById(id);
    if (!comment || scope === 'lift' || id === page.targetId) throw new Error('The page must be laid out anew');
    const notice = Object.assign(document.createElement('p'), { className: 'notice', role: 'status' });
    notice.textContent = `Deleted ${count(number, 'comment')}.`;
    const undoId = panel.kind === 'delete' && panel.choices.isModerator && entryId;
    if (undoId) notice.append(' ', undoButton(undoId, id));
    if (scope === 'subtree' || undoId) comment.before(notice);
    const nearby = [notice, ...lineageOf(comment), comment.nextElementSibling, document.getElementById('comments')];
    const takesFocus = isStillAt(form);
    close();
    (scope === 'subtree' ? removeSubtree : removeComment)(comment);
    if (takesFocus) focusOn(nearby.find((element) => element?.isConnected) as HTMLElement | undefined);
    await showComments(postId, []);
  }

  const cancel = (
    <button type="button" className="link" onClick={dismiss}>
      Cancel
    </button>
  );
  const writing = {
    viewerId: page.viewerId,
    cancel,
    onDone: (written: Shown, form: HTMLFormElement) => landOn(written, form, close),
  };
  return createPortal(
    <div onKeyDown={dismissOnEscape}>
      {panel.kind === 'reply' ? (
        <ReplyForm {...writing} postId={page.postId} parentId={id} quote={panel.quote} />
      ) : panel.kind === 'edit' ? (
        <EditForm {...writing} id={id} source={panel.source} />
      ) : (
        <DeleteForm id={id} choices={panel.choices} cancel={cancel} onDone={afterDelete} />
      )}
    </div>,
    slot,
  );
}
