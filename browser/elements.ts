export function all<Found extends HTMLElement = HTMLElement>(selector: string, root: ParentNode = document): Found[] {
  return [...root.querySelectorAll<Found>(selector)];
}

export function one<Found extends HTMLElement = HTMLElement>(
  selector: string,
  root: ParentNode | null | undefined = document,
): Found | null {
  return root?.querySelector<Found>(selector) ?? null;
}

/** Unlike `:scope >` in a selector, this does not search the thousands of elements further down. */
export function child(parent: Element | null | undefined, selector: string): HTMLElement | null {
  return ([...(parent?.children ?? [])].find((element) => element.matches(selector)) as HTMLElement) ?? null;
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  attributes: Record<string, string> = {},
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

let slots: HTMLElement[] | undefined;

/** Slots are looked up once, because only their contents are ever replaced. */
export function slotNamed(name: string | undefined): HTMLElement | undefined {
  return (slots ??= all('[data-slot]')).find(({ dataset }) => dataset.slot === name);
}

/** Parses HTML from the server. `autofocus` is removed, because the script decides where the focus goes. */
export function parse(html = ''): DocumentFragment {
  const template = document.createElement('template');
  template.innerHTML = html;
  for (const element of all('[autofocus]', template.content)) element.removeAttribute('autofocus');
  return template.content;
}

/** The contents of one of the page's templates, if it has that one. */
export function fromTemplate(id: string): DocumentFragment | undefined {
  const template = document.getElementById(id);
  return template ? parse(template.innerHTML) : undefined;
}

export function alertOf(error: unknown): HTMLElement {
  return create('p', { className: 'error', tabIndex: -1, textContent: (error as Error).message }, { role: 'alert' });
}

/**
 * Whether the focus is still on a control or form, so that its response may move the focus. An ancestor counts too,
 * because Safari does not focus a clicked link or button.
 */
export function isFocusStillOn(control: Element): boolean {
  const active = document.activeElement;
  return !active || active === document.body || control.contains(active) || active.contains(control);
}
