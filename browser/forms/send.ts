// Sends a form in the background, with the same request that the browser would make. The fields are never touched,
// so a refusal or a lost connection loses nothing.
import type { FormAnswer } from '@/lib/core/browser-protocol';
import { alertOf, all, child, isFocusStillOn, one, parse, slotNamed } from '../elements';
import { navigate, post, reloadFrame } from '../requests';
import { forgetDrafts } from './drafts';
import { addProof } from './proof-loader';

/** An open thread, which shows the results of its forms in place. */
export interface InPlace {
  /** Handles a form that is only a button press, such as a vote. Returns whether it did. */
  handles(form: HTMLFormElement, button: HTMLElement | null): boolean;
  /** Sends a form, and applies the update in the response, if any. `onDone` is called just before that. */
  send(form: HTMLFormElement, values: FormData, onDone: () => void): Promise<FormAnswer>;
}

export function actionOf(form: HTMLFormElement): string {
  return form.getAttribute('action') || location.href;
}

const lastSent = new WeakMap<HTMLFormElement, FormData>();

export function sendFormsInBackground(thread?: InPlace): void {
  document.addEventListener('submit', (event) => {
    const form = event.target as HTMLFormElement;
    if (form.dataset.send === undefined) return;
    event.preventDefault();
    // A pending preview does not block the next submit.
    if ((form.ariaBusy && !lastSent.get(form)?.has('preview')) || thread?.handles(form, event.submitter)) return;
    void send(form, new FormData(form, event.submitter), form.dataset.send ? thread : undefined);
  });
}

export async function send(form: HTMLFormElement, values: FormData, thread?: Pick<InPlace, 'send'>): Promise<void> {
  const isPreview = values.has('preview');
  const isSuperseded = (): boolean => lastSent.get(form) !== values;
  lastSent.set(form, values);
  // The editor is read-only while sending, because anything typed then would be lost.
  const editor = isPreview ? null : one('textarea', form);
  form.ariaBusy = 'true';
  editor?.toggleAttribute('readonly', true);
  try {
    if (values.has('proof') && !isPreview && !values.has('sign-in')) await addProof(form, values);
    const answer: Awaited<ReturnType<typeof post>> = await (thread && !isPreview
      ? thread.send(form, values, () => clear(form))
      : post(actionOf(form), values));
    if (isSuperseded()) return;
    if (answer.page) showNotice(form, answer.page);
    else if (answer.frameQuery) {
      clear(form);
      reloadFrame(answer.frameQuery);
    } else if (!answer.location) showAgain(form, answer);
    else if (!answer.update) {
      if (!answer.keepsDraft) clear(form);
      navigate(answer.location);
    }
  } catch (error) {
    if (isSuperseded()) return;
    showMessage(form, alertOf(error));
  }
  form.ariaBusy = null;
  editor?.toggleAttribute('readonly', false);
}

/** Resets a sent form, so that Back does not offer its text again. */
function clear(form: HTMLFormElement): void {
  forgetDrafts(form);
  showAgain(form, {});
  if (one('[data-editor]', form)) form.reset();
}

let messages = 0;

function showMessage(form: HTMLFormElement, message: HTMLElement | null, invalidField?: string): void {
  child(form, '[data-message]')?.remove();
  for (const field of all('[name]', form)) {
    const wasInvalid = field.ariaInvalid;
    field.ariaInvalid = field.getAttribute('name') === invalidField ? 'true' : null;
    if (field.ariaInvalid) field.setAttribute('aria-describedby', `message-${messages}`);
    else if (wasInvalid) field.removeAttribute('aria-describedby');
  }
  if (!message) return;
  message.id = `message-${messages++}`;
  message.dataset.message = '';
  form.prepend(message);
  if (isFocusStillOn(form) || (document.activeElement as HTMLButtonElement).form === form) message.focus();
}

function showAgain(form: HTMLFormElement, { messageHtml, invalidField, previewHtml, revision }: FormAnswer): void {
  showMessage(form, one('*', parse(messageHtml)), invalidField);
  one('[data-preview]', form)?.replaceChildren(parse(previewHtml));
  if (!messageHtml && isFocusStillOn(form)) one('.preview', form)?.scrollIntoView({ block: 'nearest' });
  if (revision) one('[name=revision]', form)?.setAttribute('value', revision);
  // A frame's request to sign in opens its popup at once.
  one('.notice [data-sign-in]', form)?.click();
}

/** An action that succeeds without redirecting responds with its page. Only its notice and slots are used. */
function showNotice(form: HTMLFormElement, page: DocumentFragment): void {
  const notice = one('[data-message]', page);
  if (!notice) return navigate(location.href);
  showMessage(form, notice);
  for (const slot of all('[data-slot]', page)) slotNamed(slot.dataset.slot)?.replaceChildren(...slot.childNodes);
}
