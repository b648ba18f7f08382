// Puts a Thicket thread where this script's tag stands. See docs/embedding.md.
(() => {
  const script = document.currentScript;
  const { origin } = new URL(script.src);
  const { dataset } = script;
  const frame = document.createElement('iframe');
  const dark = matchMedia('(prefers-color-scheme: dark)');

  // Light text means a dark page. A canvas reads any colour notation.
  const theme = () => {
    if (dataset.theme) return dataset.theme;
    const pixel = document.createElement('canvas').getContext('2d');
    pixel.fillStyle = getComputedStyle(script.parentElement).color;
    pixel.fillRect(0, 0, 1, 1);
    const [red, green, blue] = pixel.getImageData(0, 0, 1, 1).data;
    return red + green + blue > 384 ? 'dark' : 'light';
  };
  let hasSpoken;
  const tell = (message) => hasSpoken && frame.contentWindow?.postMessage(message, origin);
  const sendTheme = () => tell({ theme: (frame.style.colorScheme = theme()) });
  const sendView = () => {
    const { top, bottom } = frame.getBoundingClientRect();
    tell({ above: -top, below: bottom - innerHeight });
  };

  const here = location.href.replace(/#thicket-c\d+$/, '');
  const canonical = document.querySelector('link[rel=canonical]')?.href;
  const firstTheme = theme();
  const query = new URLSearchParams({
    url: new URL(dataset.url || (canonical?.startsWith(location.origin + '/') ? canonical : here), here),
    key: dataset.key || '',
    title: dataset.title || document.title,
    back: here,
    theme: firstTheme,
    at: /#thicket-c(\d+)$/.exec(location.hash)?.[1] || '',
  });
  frame.src = `${origin}/embed?${query}`;
  frame.title = 'Comments';
  // It is unseen until it has its height. Its last one keeps the reader's place at a reload.
  const heightKey = `thicket ${location.pathname}`;
  let height = 0,
    storage;
  try {
    storage = sessionStorage;
    height = storage.getItem(heightKey);
  } catch {
    // Storage is switched off.
  }
  frame.style.cssText = `display:block;width:100%;height:${height || 200}px;border:0;opacity:0;color-scheme:${firstTheme}`;
  script.after(frame);

  addEventListener('message', ({ source, origin: sender, data }) => {
    if (source !== frame.contentWindow || sender !== origin) return;
    hasSpoken = true;
    if (data.height > (data.isGrowing ? height : 0)) frame.style.height = `${data.height}px`;
    if (data.height) frame.style.opacity = 1;
    if (data.top >= 0) scrollBy(0, frame.getBoundingClientRect().top + data.top - 60);
    if (data.ready) sendTheme();
    sendView();
  });
  addEventListener('scroll', sendView, true);
  addEventListener('resize', sendView);
  addEventListener('pagehide', () => storage?.setItem(heightKey, frame.offsetHeight));

  dark.addEventListener('change', sendTheme);
  addEventListener('transitionend', sendTheme);
  const watcher = new MutationObserver(sendTheme);
  for (const element of [document.documentElement, document.body]) watcher.observe(element, { attributes: true });
})();
