// What makes a text field an editor. It is a bundle of its own, loaded when someone first writes.

/** Adds text to the end of an editor as a Markdown quotation, unless it is there already. */
export function quote(editor: HTMLTextAreaElement, text: string): void {
  const quotation = `${text.replace(/^/gm, '> ')}\n\n`;
  if (editor.readOnly || editor.value.includes(quotation)) return;
  editor.value = `${editor.value.trimEnd()}\n\n${quotation}`.trimStart();
  editor.dispatchEvent(new Event('input', { bubbles: true }));
}

/** Safari ends a composition before the key that ends it, and marks that key only by this code. */
const COMPOSING = 229;

document.addEventListener('keydown', (event) => {
  const editor = event.target as HTMLTextAreaElement;
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey) || !editor.matches('[data-editor]')) return;
  if (event.isComposing || event.keyCode === COMPOSING) return;
  event.preventDefault();
  editor.form?.querySelector('button')?.click();
});

document.documentElement.dataset.editorReady = '';
