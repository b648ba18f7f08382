import { one } from '../elements';
import { apply, type Editor } from './change';
import { FORMATS, nextItem, type FormatName } from './formats';

/** On Apple's systems, Control with a letter moves the caret. */
const IS_APPLE = /Mac|iP/.test(navigator.platform);
/** Safari ends IME composition before the final keydown, which only this key code identifies. */
const COMPOSING = 229;

const SHORTCUTS: Partial<Record<FormatName, string>> = {
  bold: 'B',
  italic: 'I',
  link: 'K',
  code: 'E',
  quote: 'Shift+.',
  bullets: 'Shift+8',
  numbers: 'Shift+7',
};

export function shortcutOf(name: FormatName): string | undefined {
  return SHORTCUTS[name] && `${IS_APPLE ? '⌘' : 'Ctrl'}+${SHORTCUTS[name]}`;
}

export function isComposing(event: KeyboardEvent): boolean {
  return event.isComposing || event.keyCode === COMPOSING;
}

function formatFor({ key, code, shiftKey, altKey, ctrlKey, metaKey }: KeyboardEvent): FormatName | undefined {
  if (altKey || !(IS_APPLE ? metaKey : ctrlKey)) return undefined;
  // With Shift, or on a keyboard without Latin letters, a key is identified by its position.
  const position = code.replace(/^(Key|Digit)/, '').replace('Period', '.');
  const pressed = shiftKey ? `Shift+${position}` : /^[ -~]$/.test(key) ? key.toUpperCase() : position;
  return (Object.keys(SHORTCUTS) as FormatName[]).find((name) => SHORTCUTS[name] === pressed);
}

export function handleKeys(editor: Editor, isMarkdown: boolean): void {
  editor.addEventListener('keydown', (event) => {
    if (isComposing(event) || event.defaultPrevented) return;
    const isEnter = event.key === 'Enter';
    if (isEnter && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      return one('button:not([type=button], [type=reset])', editor.form)?.click();
    }
    const format = formatFor(event);
    const change = isMarkdown && (format ? FORMATS[format](editor) : isEnter && !event.shiftKey && nextItem(editor));
    if (!change) return;
    event.preventDefault();
    apply(editor, change);
  });
}
