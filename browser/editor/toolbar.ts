import { create, parse } from '../elements';
import { apply, type Editor } from './change';
import { FORMATS, type FormatName } from './formats';
import { shortcutOf } from './keys';
import { MESSAGES } from './messages';

/** SVG paths in a 16 × 16 box. */
const ICONS: Record<FormatName, string> = {
  bold: 'M4.5 8h4a2.5 2.5 0 0 0 0-5h-4v10H9a2.5 2.5 0 0 0 0-5',
  italic: 'M7 3h5M4 13h5M9.5 3l-3 10',
  link: 'M6.5 4.5h-2a3.5 3.5 0 0 0 0 7h2m3-7h2a3.5 3.5 0 0 1 0 7h-2M5 8h6',
  code: 'M5.5 4l-4 4 4 4m5-8l4 4-4 4',
  quote: 'M6.5 8h-4V4h4v4q0 3-3 4m10-4h-4V4h4v4q0 3-3 4',
  bullets: 'M6 4h8M6 8h8M6 12h8M2 4h.5M2 8h.5M2 12h.5',
  numbers: 'M7.5 4H14M7.5 12H14M2 3l1.5-1v4M2 10q2.5-1 2 1l-2 3h2.5',
  spoiler: 'M1.5 8q6.5-8 13 0q-6.5 8-13 0M3 14L13 2',
};

function buttonFor(name: FormatName, editor: Editor): HTMLButtonElement {
  const shortcut = shortcutOf(name);
  const title = shortcut ? `${MESSAGES[name]} (${shortcut})` : MESSAGES[name];
  const button = create('button', { type: 'button', title, tabIndex: -1 }, { 'aria-label': MESSAGES[name] });
  button.append(parse(`<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`));
  button.dataset.format = name;
  button.onclick = () => apply(editor, FORMATS[name](editor));
  return button;
}

/**
 * Adds a bar below the text, where a phone's own menu for a selection does not cover it. The toolbar in it is one tab
 * stop, and the arrow keys move within it.
 */
export function addToolbar(editor: Editor): HTMLElement {
  const buttons = (Object.keys(FORMATS) as FormatName[]).map((name) => buttonFor(name, editor));
  const toolbar = create('div', {}, { role: 'toolbar', 'aria-label': MESSAGES.toolbar });
  toolbar.append(...buttons);
  const makeStop = (stop?: Element): void => buttons.forEach((button) => (button.tabIndex = button === stop ? 0 : -1));
  makeStop(buttons[0]);
  toolbar.onkeydown = (event) => {
    const at = buttons.indexOf(event.target as HTMLButtonElement);
    const rightward = document.dir === 'rtl' ? -1 : 1;
    const to = { ArrowLeft: at - rightward, ArrowRight: at + rightward, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const next = buttons.at(to % buttons.length);
    makeStop(next);
    next?.focus();
  };

  const bar = create('div', { className: 'editor-bar' });
  // Keeps the focus in the text, so that a phone's keyboard stays open.
  bar.onmousedown = (event) => event.preventDefault();
  bar.append(toolbar);
  editor.after(bar);
  editor.parentElement?.classList.add('with-bar');
  return bar;
}
