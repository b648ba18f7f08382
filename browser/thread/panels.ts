// Panels: forms that open inside the thread. Each form is taken from the page that its link leads to.
import { all, child, create, fromTemplate, isFocusStillOn, one } from '../elements';
import { forgetDrafts, restoreDrafts } from '../forms/drafts';
import { loadEditor } from '../forms/editor-loader';
import { fetchForm } from '../requests';
import { keysUnder, recall, remember } from '../storage';
import { commentAround, commentById, idOf, partOf, reveal, threadElement } from './dom';

/** The storage key that marks a reply as cancelled. Its draft is kept, but does not reopen by itself. */
const cancelledKey = (comment: Element): string => `set-aside:${idOf(comment)}`;

const editorIn = (panel: Element): HTMLTextAreaElement | null => one<HTMLTextAreaElement>('textarea', panel);

function linkOf(comment: Element | null, kind: string | undefined): HTMLAnchorElement | null {
  return one<HTMLAnchorElement>(`[data-form=${kind}]`, comment && partOf(comment, 'footer'));
}

/** A link may be in its row's menu. */
const rowOf = (link: HTMLElement): Element | null => link.closest('.c footer') ?? link.parentElement;

/** The link's panel, if it is open. It is a sibling of the link's row. */
function openPanelOf(link: HTMLElement): HTMLElement | null {
  return child(rowOf(link)?.parentElement, `.panel.${link.dataset.form}`);
}

async function formFor(link: HTMLAnchorElement, comment: HTMLElement | null): Promise<HTMLFormElement | null> {
  const form = one<HTMLFormElement>(
    'form',
    (comment && link.dataset.form === 'reply' && fromTemplate('reply-form')) || null,
  );
  if (!form || !comment) return fetchForm(link.href);
  one('[name=parentId]', form)?.setAttribute('value', String(idOf(comment)));
  (editorIn(form) as HTMLElement).dataset.draft += String(idOf(comment));
  return form;
}

let panels = 0;

function panelAround(form: HTMLFormElement, kind: string | undefined): HTMLElement {
  // The form's ids were unique only on its own page.
  const suffix = `-${++panels}`;
  for (const name of ['id', 'for', 'aria-describedby']) {
    for (const element of all(`[${name}]`, form)) element.setAttribute(name, element.getAttribute(name) + suffix);
  }
  const panel = create('div', { className: `panel ${kind}` });
  const link = one('[data-cancel]', form);
  const cancel = create('button', { type: 'button', className: 'link' });
  cancel.append(link?.textContent ?? '');
  link?.replaceWith(cancel);
  cancel.onclick = () => dismiss(panel, form, kind);
  panel.onkeydown = ({ key, isComposing }) => {
    // Cancelling keeps a reply's text but discards an edit's, which a stray key must not do.
    const wouldLoseText = kind === 'edit' && editorIn(form)?.value !== editorIn(form)?.defaultValue;
    if (key === 'Escape' && !isComposing && !wouldLoseText) dismiss(panel, form, kind);
  };
  panel.append(form);
  return panel;
}

function dismiss(panel: HTMLElement, form: HTMLFormElement, kind: string | undefined): void {
  // A request in flight cannot be cancelled, and the form must stay to show a refusal.
  if (form.ariaBusy) return;
  const comment = commentAround(panel);
  if (kind !== 'reply') forgetDrafts(form);
  else if (comment && editorIn(form)?.value) remember(cancelledKey(comment), '1');
  const link = comment ? linkOf(comment, kind) : one('[data-form]', panel.previousElementSibling);
  panel.remove();
  ((link?.closest<HTMLElement>('[popover]')?.previousElementSibling as HTMLElement | undefined) ?? link)?.focus();
}

/** Null if the link leads to a page without such a form, as it does for someone who must sign in first. */
async function panelFor(link: HTMLAnchorElement): Promise<HTMLElement | null> {
  const [comment, kind] = [commentAround(link), link.dataset.form];
  const form = openPanelOf(link) ? null : await formFor(link, comment);
  // An update may have replaced the link while the form was on its way.
  const current = linkOf(comment, kind) ?? link;
  const open = openPanelOf(current);
  if (open || !form) return open;
  const panel = panelAround(form, kind);
  // An edit form goes before the text, which CSS then hides. Other forms follow their link's row.
  if (comment && kind === 'edit') partOf(comment, 'text')?.before(panel);
  else rowOf(current)?.after(panel);
  restoreDrafts(form);
  reveal(comment);
  if (comment && kind === 'reply') remember(cancelledKey(comment), '');
  return panel;
}

/** A copy of the selection in any comment or in the post. Moving the focus would clear the original. */
function selectedRange(): Range | undefined {
  const selection = getSelection();
  const isInText =
    selection?.anchorNode?.parentElement?.closest('.b') ?? (selection?.anchorNode as Element)?.matches?.('.b');
  return isInText && !selection?.isCollapsed ? selection?.getRangeAt(0).cloneRange() : undefined;
}

/** Returns whether the link's form could be opened in place. */
export async function openPanel(link: HTMLAnchorElement): Promise<boolean> {
  const selected = link.dataset.form === 'reply' && selectedRange();
  const wasFocused = document.activeElement;
  const panel = await panelFor(link);
  if (!panel) return false;
  if (isFocusStillOn(link) || wasFocused === document.activeElement) {
    one('textarea, :checked', panel)?.focus({ preventScroll: true });
    panel.scrollIntoView({ block: 'nearest' });
  }
  if (selected) (await loadEditor())?.quote(editorIn(panel) as HTMLTextAreaElement, selected);
  return true;
}

/** Opens the editors that held unsent text when the member left. */
export function reopenDrafts(): void {
  const { drafts } = threadElement().dataset;
  for (const key of drafts ? keysUnder(drafts) : []) {
    const [kind, id] = key.split(':');
    const comment = kind === 'reply' || kind === 'edit' ? commentById(id) : null;
    const link = linkOf(comment, kind);
    if (!comment || !link || (kind === 'reply' && recall(cancelledKey(comment)))) continue;
    // After a failure the draft stays stored, and clicking its link shows the error.
    panelFor(link).catch(() => undefined);
  }
}
