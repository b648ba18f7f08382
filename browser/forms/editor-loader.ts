type EditorModule = typeof import('../editor');

/** The server puts the name of the editor's bundle here. */
declare const EDITOR_BUNDLE: string;

/** Resolves to undefined if the bundle cannot be fetched. The plain field still works. */
export function loadEditor(): Promise<EditorModule | undefined> {
  return import(EDITOR_BUNDLE).catch(() => undefined);
}

export function loadEditorWhenUsed(): void {
  function loadFor(element: Element | null): void {
    if (element?.closest?.('form')?.querySelector('[data-editor]')) void loadEditor();
  }
  loadFor(document.activeElement);
  // A file can be dropped on a field that has never had the focus.
  for (const type of ['focusin', 'dragenter'])
    document.addEventListener(type, ({ target }) => loadFor(target as Element));
}
