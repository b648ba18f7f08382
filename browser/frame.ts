// The frame's side of public/embed.js: its size, theme and visible part, and the targets of its links and forms. The
// server inlines it at the top of the document, so that it runs from the first byte.

/** The parameters of the frame's URL that are copied to links that stay in the frame. */
const COPIED_PARAMETERS = ['url', 'key', 'title', 'back', 'lang', 'pagelang'];

const root = document.documentElement;
const here = new URLSearchParams(location.search);
const back = here.get('back') || here.get('url') || '';

/** Only listed sites can frame this page, and sizes are no secret. */
function postToHost(message: object): void {
  parent.postMessage(message, '*');
}

/** The host shows the frame once it knows the height. Only a long thread is shown before it has fully loaded. */
function sendHeight(): void {
  const isGrowing = document.readyState === 'loading';
  if (isGrowing && !document.querySelector('#thread.long')) return;
  postToHost({ height: Math.ceil(root.getBoundingClientRect().height), isGrowing });
}

/** The host page stores the order, page and position, and uses them when it creates the frame again. */
function sendPlace(): void {
  const now = new URLSearchParams(location.search);
  const place = new URLSearchParams({ at: now.get('at') ?? '', after: now.get('after') ?? '' });
  // An empty order would keep the page from being cached.
  if (now.get('sort')) place.set('sort', now.get('sort') ?? '');
  postToHost({ place: String(place) });
}

function scrollToId(id: string): void {
  const element = document.getElementById(id);
  // A confirmation stays at the top of the screen, and must not cover the element.
  const covered = document.querySelector<HTMLElement>('.done')?.offsetHeight ?? 0;
  if (element) postToHost({ top: Math.max(0, element.getBoundingClientRect().top - covered) });
}

function routeLink({ target }: MouseEvent): void {
  const link = (target as Element).closest('a');
  if (!link || link.target === '_blank') return;
  if (link.getAttribute('href')?.startsWith('#')) return scrollToId(link.hash.slice(1));
  const url = new URL(link.href);
  if (link.closest('[data-view]')) {
    // Another order or page of the same thread.
    url.pathname = location.pathname;
    for (const name of COPIED_PARAMETERS) url.searchParams.set(name, here.get(name) ?? '');
    url.searchParams.set('theme', root.dataset.theme ?? '');
  } else {
    // No other page may be framed. The reply and sign-in pages return to the article afterwards.
    link.target = '_top';
    if (link.matches('[data-form=reply], [data-sign-in]')) url.searchParams.set('back', back);
  }
  link.href = url.href;
}

/** A form sent before the main script has loaded gets a whole page in response, which cannot be framed. */
function routeForm({ target }: SubmitEvent): void {
  const form = target as HTMLFormElement;
  form.target = '_top';
  if (form.elements.namedItem('back')) return;
  form.append(Object.assign(document.createElement('input'), { type: 'hidden', name: 'back', value: back }));
}

/**
 * Holds how much of the frame is off screen. Set on the root element, that would restyle every comment on each scroll.
 */
const inView = new CSSStyleSheet();

function followHost({ source, data }: MessageEvent): void {
  if (source !== parent) return;
  if (data?.theme) root.dataset.theme = data.theme === 'dark' ? 'dark' : 'light';
  else if (typeof data?.above === 'number') {
    const [above, below] = [data.above, data.below].map((pixels) => Math.max(0, pixels));
    Object.assign(root.dataset, { above, below });
    inView.replaceSync(`.live, .done, dialog, :popover-open { --above: ${above}px; --below: ${below}px }`);
  }
}

addEventListener('click', routeLink, true);
addEventListener('submit', routeForm, true);
addEventListener('message', followHost);
addEventListener('place', sendPlace);
new ResizeObserver(sendHeight).observe(root);
document.adoptedStyleSheets = [inView];
// The observer is not called if the last bytes add no height, nor in a frame that is out of sight.
document.addEventListener('readystatechange', sendHeight);
addEventListener('DOMContentLoaded', () => {
  // By this time the main script has restored collapsed comments, which changes the height.
  sendHeight();
  postToHost({ ready: true, title: root.dataset.title });
  scrollToId(here.get('at') ? `c${here.get('at')}` : location.hash.slice(1));
  sendPlace();
});

export {};
