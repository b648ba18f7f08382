// Turns a <textarea> into an editor. This is a separate bundle, loaded when someone starts to write. The field works
// without it.
import { all } from './elements';
import { completeMentions } from './editor/completion';
import { growWithText } from './editor/grow';
import { openHelpInPlace } from './editor/help';
import { handleKeys } from './editor/keys';
import { linkOnPaste } from './editor/paste-link';
import { addStyles } from './editor/styles';
import { addToolbar } from './editor/toolbar';
import { takeImages } from './editor/uploads';

export { quote } from './editor/quote';

const prepared = new WeakSet<Element>();

function prepareAround(element: Element | null): void {
  // Growing the field would move a button that is being pressed.
  const form = element instanceof HTMLButtonElement ? null : element?.closest?.('form');
  for (const editor of form ? all<HTMLTextAreaElement>('[data-editor]', form) : []) {
    if (prepared.has(editor)) continue;
    prepared.add(editor);
    // Only Markdown has mentions. An imported post is HTML.
    const isMarkdown = editor.dataset.mentions !== undefined;
    if (isMarkdown) {
      // Mention completion must be the first to see a key press.
      completeMentions(editor, addToolbar(editor));
      linkOnPaste(editor);
      takeImages(editor);
      openHelpInPlace(editor);
    }
    handleKeys(editor, isMarkdown);
    growWithText(editor);
  }
}

addStyles();
prepareAround(document.activeElement);
for (const type of ['focusin', 'dragover']) {
  document.addEventListener(type, ({ target }) => prepareAround(target as Element), true);
}
document.documentElement.dataset.editorReady = '';
