export type Editor = HTMLTextAreaElement;

/** A replacement of `start` to `end`. `select` counts from `start`, and defaults to a caret after the new text. */
export interface Change {
  start: number;
  end: number;
  text: string;
  select?: [start: number, end: number];
}

/** Changes the text as typing would, so that it can be undone. The editor gets the focus. */
export function apply(editor: Editor, { start, end, text, select = [text.length, text.length] }: Change): void {
  if (editor.readOnly) return;
  editor.focus({ preventScroll: true });
  editor.setSelectionRange(start, end);
  // execCommand is deprecated, but nothing else adds to a field's undo history.
  const type = (): boolean =>
    document.activeElement === editor && document.execCommand?.(text ? 'insertText' : 'delete', false, text);
  if ((text || start < end) && !type()) {
    editor.setRangeText(text, start, end);
    editor.dispatchEvent(new Event('input', { bubbles: true }));
  }
  editor.setSelectionRange(start + select[0], start + select[1]);
}

/** Like `apply`, but gives the focus back, because the user may be working elsewhere. */
export function applyKeepingFocus(editor: Editor, change: Change, focused = document.activeElement): void {
  apply(editor, change);
  if (focused instanceof HTMLElement && focused !== document.body) focused.focus({ preventScroll: true });
}

/** The line breaks that put an empty line between the text before `index` and what follows. */
export function gapBefore(value: string, index: number): string {
  const before = value.slice(Math.max(0, index - 2), index);
  return index === 0 || before === '\n\n' ? '' : before.endsWith('\n') ? '\n' : '\n\n';
}
