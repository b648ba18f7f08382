// These styles are in the editor's bundle, so that readers who do not write never load them.
const STYLES = `
.field.with-bar { gap: 0 }
.with-bar > label { margin-bottom: 0.2rem }
.with-bar > [data-editor] {
  outline: none;
  min-height: calc(var(--room) - 2.6rem);
  padding-bottom: 0.4rem;
  border-radius: 6px 6px 0 0;
  resize: none;
}
.editor-bar {
  position: sticky;
  bottom: 0;
  height: 2.6rem;
  border: 1px solid var(--edge);
  border-top: 0;
  border-radius: 0 0 6px 6px;
  background: var(--raised);
}
.with-bar > [data-editor]:focus, [data-editor]:focus + .editor-bar {
  border-color: var(--accent);
  box-shadow: 0 0 0 1px var(--accent);
}
.editor-bar > div { display: flex; align-items: center; height: 100%; padding: 0 2px }
.editor-bar > [hidden], .editor-bar.offering > [role=toolbar] { display: none }
.editor-bar button {
  flex: 0 1 2.6rem;
  min-width: 0;
  height: 2.3rem;
  padding: 0;
  background: none;
  color: var(--quiet);
}
.editor-bar button:hover { background: var(--line); color: var(--text) }
.editor-bar svg {
  width: 1.1rem;
  vertical-align: middle;
  fill: none;
  stroke: currentColor;
  stroke-width: 1.5;
  stroke-linecap: round;
  stroke-linejoin: round;
}
html[dir=rtl] .editor-bar [data-format=bullets] svg { scale: -1 1 }
.editor-bar [role=listbox] { overflow-x: auto; scrollbar-width: none }
.editor-bar [role=option] { padding: 0.35rem 0.7rem; border-radius: 6px; white-space: nowrap; cursor: pointer }
.editor-bar [aria-selected=true] { background: var(--accent); color: var(--page) }
@media (forced-colors: active) {
  .with-bar > [data-editor]:focus, .editor-bar [aria-selected=true] { outline: 2px solid }
}
.uploads > small { display: block }
`;

/** The content security policy allows a constructed stylesheet, but not a <style>. */
export function addStyles(): void {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  document.adoptedStyleSheets.push(sheet);
}
