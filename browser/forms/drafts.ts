// Saves an editor's text, title and tags in local storage until its form is sent.
import { all, one } from '../elements';
import { keysUnder, recall, remember } from '../storage';

type Field = HTMLInputElement | HTMLTextAreaElement;

function draftedFieldsOf(form: HTMLFormElement | null): [field: Field, key: string][] {
  const editor = one<Field>('[data-draft]', form);
  const key = editor?.dataset.draft;
  if (!key) return [];
  const others = all<Field>(':is([name=title], [name=tags]):not([type=hidden])', form as HTMLFormElement);
  return [editor, ...others].map((field) => [field, field === editor ? key : `${key}:${field.name}`]);
}

function saveDrafts(form: HTMLFormElement | null): void {
  for (const [{ value, defaultValue }, key] of draftedFieldsOf(form))
    remember(key, value === defaultValue ? '' : value);
}

function showRestoredNote(form: HTMLFormElement, isRestored: boolean): void {
  one('[data-restored]', form)?.toggleAttribute('hidden', !isRestored);
}

/**
 * The key of an edit's draft ends in the revision that it started from. The form gets that revision, so that saving is
 * refused if the text has since been edited elsewhere.
 */
function takeDraftsRevision(form: HTMLFormElement): void {
  const [editor, field] = [one('[data-draft]', form), one<Field>('[name=revision]', form)];
  const newest = field?.value;
  if (!editor || !newest) return;
  const stem = editor.dataset.draft?.replace(/\d+$/, '') ?? '';
  const take = (revision: string): string => (editor.dataset.draft = stem + (field.value = revision));
  take(keysUnder(stem)[0]?.split(':')[0] ?? newest);
  form.addEventListener('reset', () => {
    forgetDrafts(form);
    take(newest);
  });
}

export function restoreDrafts(form: HTMLFormElement): void {
  takeDraftsRevision(form);
  for (const [field, key] of draftedFieldsOf(form)) {
    const draft = recall(key);
    // Any other text in the field was typed before this script ran, so it is newer than the draft.
    if (field.value !== field.defaultValue && field.value !== draft) continue;
    field.value = draft ?? field.value;
    field.setSelectionRange(field.value.length, field.value.length);
    if (field.value !== field.defaultValue) showRestoredNote(form, true);
  }
  saveDrafts(form);
}

export function forgetDrafts(form: HTMLFormElement): void {
  for (const [, key] of draftedFieldsOf(form)) remember(key, '');
}

const SIGNED_OUT = 'draft:0:';

/** Moves drafts that were typed while signed out to the member who has signed in. */
function adoptDrafts(): void {
  const own = /^draft:\d+:/.exec(one('[data-draft]')?.dataset.draft ?? one('#thread')?.dataset.drafts ?? '')?.[0];
  for (const subject of own && own !== SIGNED_OUT ? keysUnder(SIGNED_OUT) : []) {
    remember(own + subject, recall(SIGNED_OUT + subject) ?? '');
    remember(SIGNED_OUT + subject, '');
  }
}

export function keepDrafts(): void {
  adoptDrafts();
  all<HTMLFormElement>('form').forEach(restoreDrafts);
  document.addEventListener('input', ({ target }) => saveDrafts((target as Field).form));
  document.addEventListener('click', ({ target }) =>
    (target as Element).closest('[data-cancel=discard]')?.closest('form')?.reset(),
  );
  document.addEventListener('reset', ({ target }) => {
    const form = target as HTMLFormElement;
    if (document.activeElement?.closest('[data-restored]')) one('textarea', form)?.focus();
    forgetDrafts(form);
    showRestoredNote(form, false);
  });
}
