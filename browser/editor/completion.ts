// Suggests names after an @. They replace the toolbar, so they cover no text and fit above a phone's keyboard.
import { create } from '../elements';
import { request } from '../requests';
import { apply, type Editor } from './change';
import { isComposing } from './keys';
import { MESSAGES } from './messages';

/** Matches an @ that is not inside a word or an address, and up to two words after it. */
const MENTION_PREFIX = /(?<![a-z\d@/`])[@＠]([^\s@＠]{0,40}|[^\s@＠]{1,40} [^\s@＠]{1,40})$/i;
const DEBOUNCE_MS = 100;

function prefixIn({ value, selectionStart, selectionEnd }: Editor): string | undefined {
  if (selectionStart !== selectionEnd) return undefined;
  return MENTION_PREFIX.exec(value.slice(Math.max(0, selectionStart - 100), selectionStart))?.[1];
}

export function completeMentions(editor: Editor, bar: HTMLElement): void {
  const list = create(
    'div',
    { id: `${editor.id}-names`, hidden: true },
    { role: 'listbox', 'aria-label': MESSAGES.names },
  );
  bar.append(list);
  editor.setAttribute('aria-autocomplete', 'list');
  let [names, chosen, timer]: [string[], number, number?] = [[], 0];

  function show(offered: string[], index = 0): void {
    [names, chosen] = [offered, index];
    const options = names.map((name, at) => {
      const attributes = { role: 'option', 'aria-selected': String(at === chosen) };
      return create('bdi', { id: `${list.id}-${at}`, textContent: name, onclick: () => accept(name) }, attributes);
    });
    list.replaceChildren(...options);
    list.hidden = !bar.classList.toggle('offering', names.length > 0);
    const current = options[chosen];
    for (const [name, id] of [
      ['aria-controls', list.id],
      ['aria-activedescendant', current?.id],
    ] as const) {
      if (current && id) editor.setAttribute(name, id);
      else editor.removeAttribute(name);
    }
    // Centring the selected name works in both text directions.
    if (current) list.scrollLeft = current.offsetLeft - list.offsetLeft - (list.clientWidth - current.offsetWidth) / 2;
  }

  function close(): void {
    clearTimeout(timer);
    timer = undefined;
    show([]);
  }

  function accept(name: string): void {
    const [prefix, end] = [prefixIn(editor), editor.selectionEnd];
    if (prefix !== undefined) apply(editor, { start: end - prefix.length, end, text: `${name} ` });
    close();
  }

  async function offer(prefix: string): Promise<void> {
    const [url, asked] = [new URL(editor.dataset.mentions ?? '', location.href), timer];
    url.searchParams.set('start', prefix);
    // If the request fails, the user can still type the name in full.
    const answer = await request(url.href).catch(() => undefined);
    if (asked === timer && prefixIn(editor) === prefix) show(answer?.names ?? []);
  }

  editor.addEventListener('input', () => {
    const prefix = prefixIn(editor);
    if (prefix === undefined) return close();
    // Until the response arrives, Enter must not pick a name that has stopped matching.
    show(names.filter((name) => ` ${name}`.toLowerCase().includes(` ${prefix.toLowerCase()}`)));
    clearTimeout(timer);
    timer = window.setTimeout(offer, DEBOUNCE_MS, prefix);
  });
  editor.addEventListener('keydown', (event) => {
    const name = names[chosen];
    if (!name || isComposing(event) || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    // A name that has been typed out needs no completing, so Enter starts a new line.
    if (event.key === 'Enter' && name === prefixIn(editor)) return close();
    const step = { ArrowDown: 1, ArrowUp: names.length - 1 }[event.key];
    if (step !== undefined) show(names, (chosen + step) % names.length);
    else if (event.key === 'Enter' || event.key === 'Tab') accept(name);
    else if (event.key === 'Escape') close();
    else return /^(Arrow|Home|End|Page)/.test(event.key) ? close() : undefined;
    event.preventDefault();
    // Escape would close the whole form.
    event.stopPropagation();
  });
  for (const type of ['blur', 'click']) editor.addEventListener(type, close);
  editor.form?.addEventListener('submit', close);
}
