// An image that is pasted, dropped or chosen is uploaded at once, and its Markdown goes into the text.
import { imageMarkdown } from '@/lib/images/markdown';
import { MAX_IMAGE_BYTES } from '@/lib/core/limits';
import { alertOf, create, one } from '../elements';
import { request } from '../requests';
import { applyKeepingFocus, gapBefore, type Editor } from './change';
import { isComposing } from './keys';
import { MESSAGES } from './messages';

/** Ignores the files of a rich-text paste, because word processors add a picture of the copied text. */
function filesIn(data: DataTransfer | null): File[] {
  const isText = data?.types.includes('text/html') && data.getData('text/plain').trim() !== '';
  return isText ? [] : [...(data?.files ?? [])];
}

async function upload(url: string, file: File): Promise<string> {
  if (file.size > MAX_IMAGE_BYTES) throw new Error(MESSAGES.tooLarge);
  const { imagePath } = await request(url, { method: 'POST', body: file });
  if (!imagePath) throw new Error(document.body.dataset.noAnswer);
  return imagePath;
}

function insert(editor: Editor, markdown: string): void {
  const { value, selectionEnd: end } = editor;
  // An empty line would end the table.
  const isInRow = /^ *\|[^|]/.test(value.slice(value.slice(0, end).lastIndexOf('\n') + 1));
  applyKeepingFocus(editor, { start: end, end, text: isInRow ? markdown : `${gapBefore(value, end)}${markdown}\n\n` });
}

/** Changes the description of an image in the text, and then focuses `focused`. */
function describe(editor: Editor, path: string, description: string, focused: Element | null): void {
  const { value, selectionEnd } = editor;
  const target = value.lastIndexOf(`](${path})`);
  const [start, end] = [value.lastIndexOf('![', target), target + `](${path})`.length];
  if (target < 0 || start < 0) return;
  const text = imageMarkdown(description.trim(), path);
  const caret = selectionEnd < end ? selectionEnd - start : selectionEnd - end + text.length;
  applyKeepingFocus(editor, { start, end, text, select: [caret, caret] }, focused);
}

export function takeImages(editor: Editor): void {
  const form = editor.form as HTMLFormElement;
  const [picker, description] = ['image', 'description'].map((name) => one<HTMLInputElement>(`[name=${name}]`, form));
  const status = create('div', { className: 'uploads' }, { 'aria-live': 'polite' });
  editor.parentElement?.after(status);
  /** The path of the image that the description field applies to. If undefined, it applies to the next upload. */
  let latest: string | undefined;
  /** Resolves to whether all the uploads in progress have succeeded. */
  let uploading: Promise<boolean> | undefined;

  async function add(file: File): Promise<boolean> {
    const named = (message: string): string => message.replace('{name}', () => file.name);
    const line = status.appendChild(create('small', { textContent: named(MESSAGES.uploading) }));
    try {
      if (!picker || !description) throw new Error(MESSAGES.noUploads);
      const path = await upload(picker.dataset.upload ?? '', file);
      if (latest) {
        applyDescription(document.activeElement);
        description.value = '';
      }
      const given = description.value.trim();
      insert(editor, imageMarkdown(given, path));
      [latest, description.value] = [given ? undefined : path, ''];
      description.closest('details')?.toggleAttribute('open', true);
      line.textContent = `${named(MESSAGES.uploaded)} ${given ? '' : MESSAGES.describe}`;
      return true;
    } catch (error) {
      line.replaceWith(alertOf(new Error(`${file.name}: ${(error as Error).message}`)));
      return false;
    }
  }

  function addAll(files: File[], event?: Event): void {
    if (files.length === 0 || editor.readOnly) return;
    event?.preventDefault();
    if (!uploading) status.replaceChildren();
    const all = files.reduce(
      (before, file) => before.then(async (hasSucceeded) => (await add(file)) && hasSucceeded),
      uploading ?? Promise.resolve(true),
    );
    uploading = all;
    void all.then(() => uploading === all && (uploading = undefined));
  }

  let isDescriptionChanged = false;
  function applyDescription(focused: Element | null): void {
    if (!latest || !isDescriptionChanged) return;
    isDescriptionChanged = false;
    describe(editor, latest, description?.value ?? '', focused);
  }

  editor.addEventListener('paste', (event) => addAll(filesIn(event.clipboardData), event));
  form.addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  form.addEventListener('drop', (event) => addAll([...(event.dataTransfer?.files ?? [])], event));
  picker?.toggleAttribute('multiple', true);
  picker?.addEventListener('change', () => {
    addAll([...(picker.files ?? [])]);
    picker.value = '';
  });
  description?.addEventListener('input', () => (isDescriptionChanged = true));
  description?.addEventListener('focusout', ({ relatedTarget }) => applyDescription(relatedTarget as Element | null));
  description?.addEventListener('keydown', (event) => {
    // Enter would send the form.
    if (event.key !== 'Enter' || isComposing(event)) return;
    event.preventDefault();
    editor.focus();
  });
  form.addEventListener('reset', () => {
    latest = undefined;
    status.replaceChildren();
    description?.closest('details')?.removeAttribute('open');
  });

  // A submit during an upload waits for it, and is dropped if the upload fails.
  let isWaiting = false;
  form.addEventListener('submit', (event) => {
    applyDescription(document.activeElement);
    if (!uploading) return;
    event.preventDefault();
    event.stopPropagation();
    if (isWaiting) return;
    isWaiting = true;
    void uploading.then((hasSucceeded) => {
      isWaiting = false;
      if (hasSucceeded && form.isConnected) form.requestSubmit(event.submitter);
    });
  });
}
