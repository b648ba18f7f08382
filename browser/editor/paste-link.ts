import { apply, type Editor } from './change';
import { isInCode, isUrl, link } from './formats';

/** Pasting a URL over selected text turns the text into a link. */
export function linkOnPaste(editor: Editor): void {
  editor.addEventListener('paste', (event) => {
    const { value, selectionStart, selectionEnd } = editor;
    const [url, selected] = [
      event.clipboardData?.getData('text/plain').trim() ?? '',
      value.slice(selectionStart, selectionEnd).trim(),
    ];
    const replacesAddress = isUrl(selected) || value.slice(0, selectionStart).endsWith('](');
    if (!isUrl(url) || !selected || /[\n[\]]/.test(selected) || replacesAddress || isInCode(editor)) return;
    event.preventDefault();
    apply(editor, link(editor, url));
  });
}
