import type { Editor } from './change';

/** A fallback for browsers without the CSS property `field-sizing`. */
export function growWithText(editor: Editor): void {
  if (CSS.supports('field-sizing', 'content')) return;
  function fit(): void {
    const { style, parentElement: field } = editor;
    // The field keeps its height meanwhile, or the page would scroll.
    field?.style.setProperty('min-height', `${field.offsetHeight}px`);
    style.height = '0';
    style.height = `${editor.scrollHeight + editor.offsetHeight - editor.clientHeight}px`;
    field?.style.removeProperty('min-height');
  }
  editor.addEventListener('input', fit);
  editor.form?.addEventListener('reset', () => requestAnimationFrame(fit));
  fit();
}
