import { alertOf, one } from '../elements';
import { request } from '../requests';
import type { Editor } from './change';

/** Makes the help link toggle the help below the buttons. */
export function openHelpInPlace({ form }: Editor): void {
  const link = one<HTMLAnchorElement>('[data-help]', form);
  let help: Promise<HTMLElement | null> | undefined;
  link?.setAttribute('aria-expanded', 'false');
  link?.addEventListener('click', async (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const shown = help;
    help = shown ? undefined : request(link.href).then(({ page = null }) => one('#formatting', page), alertOf);
    link.setAttribute('aria-expanded', String(!shown));
    const element = await (shown ?? help);
    element?.removeAttribute('id');
    if (shown) element?.remove();
    else if (element) link.closest('.buttons')?.after(element);
  });
}
