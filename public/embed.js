// Embeds a Thicket thread at the position of this script's tag. See docs/embedding.md.
/* global THICKET_MESSAGES -- The server fills this in, and serves this file minified. */
(() => {
  const messages = THICKET_MESSAGES;
  const script = document.currentScript;
  const { origin, href: site } = new URL('.', script.src);
  const dataset = { ...script.dataset };
  const create = (tag) => document.createElement(tag);
  const frame = create('iframe');
  const advice = create('p');
  let container = script.parentElement;
  const dark = matchMedia('(prefers-color-scheme: dark)');

  // Light text means a dark page. A canvas reads any colour notation.
  const theme = () => {
    if (script.dataset.theme) return script.dataset.theme;
    const pixel = create('canvas').getContext('2d');
    pixel.fillStyle = getComputedStyle(container).color;
    pixel.fillRect(0, 0, 1, 1);
    const [red, green, blue] = pixel.getImageData(0, 0, 1, 1).data;
    return red + green + blue > 384 ? 'dark' : 'light';
  };
  const applyTheme = () => (frame.style.colorScheme = theme());
  let hasFrameResponded;
  const postToFrame = (message) => hasFrameResponded && frame.contentWindow?.postMessage(message, origin);
  const sendTheme = () => postToFrame({ theme: applyTheme() });
  const box = () => frame.getBoundingClientRect();
  const sendView = () => postToFrame({ above: -box().top, below: box().bottom - innerHeight });

  /** A fragment names another page only if it is a route. */
  const pageUrl = (url = location.href) => url.replace(/#(?![!/]).*/, '');
  let shown = {};

  let storage;
  try {
    storage = sessionStorage;
  } catch {
    // Storage is switched off.
  }
  /** After a reload or Back, the browser scrolls the article to where it was, and the frame must not. */
  let isReturning = performance.getEntriesByType('navigation')[0]?.type !== 'navigate';

  const frameUrl = () => {
    const [linked = '', linkedId = '', done = ''] = /#thicket-c(\d+)-?([a-z-]*)$/.exec(location.hash) || [];
    const here = location.href.replace(linked, '');
    const canonical = document.querySelector('link[rel=canonical]')?.href;
    // An app that changes its path without a load may leave the first page's canonical link in place.
    const isStale = canonical === shown.canonical && (shown.isStale || location.pathname !== shown.path);
    const usesCanonical = !isStale && canonical?.startsWith(location.origin + '/');
    const url = new URL(dataset.url || (usesCanonical ? canonical : here), here).href;
    shown = { page: pageUrl(), path: location.pathname, canonical, isStale, article: pageUrl(url) };
    const query = new URLSearchParams({
      url,
      key: dataset.key || '',
      title: dataset.title || document.title,
      back: here,
      lang: dataset.lang || '',
      pagelang: container.closest('[lang]')?.lang || '',
      theme: applyTheme(),
    });
    // The first of two equal parameters wins, so a new visit takes only the sort order from the stored position.
    isReturning &&= !linked;
    const start = isReturning ? '' : `at=${linkedId}&done=${done}&after=`;
    return `${site}embed?${query}&${start}&${storage?.[`thicket ${shown.page}`] || ''}`;
  };

  /** Changing `src` of a frame that is in the page would add a step to the browser's history. */
  const load = (src, into) => {
    const marker = new Text();
    if (into) (container = into).append(marker);
    else (frame.isConnected ? frame : script).after(marker);
    frame.remove();
    hasFrameResponded = false;
    frame.src = src;
    marker.replaceWith(frame);
  };

  frame.title = messages.title;
  // The frame is invisible until it reports its height. The stored height keeps the scroll position after a reload.
  const heightKey = `thicket ${location.pathname}`;
  const height = storage?.[heightKey] || 0;
  frame.style.cssText = `display:block;width:100%;height:${height || 200}px;border:0;opacity:0`;
  load(frameUrl());

  // A frame that the browser has blocked also fires `load`, but sends no message.
  advice.textContent = messages.advice.replace('{origin}', location.origin).replace('{url}', `${site}admin/settings`);
  let check;
  frame.onload = () => {
    clearTimeout(check);
    check = setTimeout(() => hasFrameResponded || frame.before(advice), 1000);
  };

  window.Thicket = {
    show({ into, ...options } = {}) {
      Object.assign(dataset, { url: '', key: '', title: '' }, options);
      load(frameUrl(), into);
    },
  };

  // An app sets its title just after its URL, so this waits a moment.
  const follow = () =>
    setTimeout(() => {
      if (!frame.isConnected || dataset.url || dataset.key || shown.page === pageUrl()) return;
      const { article } = shown;
      const src = frameUrl();
      if (shown.article !== article) load(src);
    }, 100);
  addEventListener('popstate', follow);
  window.navigation?.addEventListener('currententrychange', follow);

  addEventListener('message', ({ source, origin: sender, data }) => {
    if (source !== frame.contentWindow || sender !== origin) return;
    hasFrameResponded = true;
    advice.remove();
    if (data.height > (data.isGrowing ? height : 0)) frame.style.height = `${data.height}px`;
    if (data.height) frame.style.opacity = 1;
    if (data.top >= 0 && !isReturning) scrollBy(0, box().top + data.top - 60);
    if (data.ready) {
      frame.title = data.title;
      sendTheme();
      // The token is sent in a message, because URLs end up in logs.
      postToFrame({ token: dataset.token || '' });
    }
    sendView();
    if (data.place) {
      isReturning = false;
      storage?.setItem(`thicket ${shown.page}`, data.place);
    }
  });
  addEventListener('scroll', sendView, true);
  addEventListener('resize', sendView);
  addEventListener('pagehide', () => storage?.setItem(heightKey, frame.offsetHeight));

  dark.addEventListener('change', sendTheme);
  addEventListener('transitionend', sendTheme);
  const watcher = new MutationObserver(sendTheme);
  for (const element of [document.documentElement, document.body]) watcher.observe(element, { attributes: true });
})();
