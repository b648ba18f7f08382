// Fills every link that has data-thicket-count with its article's number of comments. See docs/embedding.md.
(() => {
  const script = document.currentScript;
  const site = new URL('.', script.src);
  const language = new URLSearchParams({ lang: script.dataset.lang || '', pagelang: document.documentElement.lang });
  // Proxies refuse a request line of more than about 8 kB.
  const MAX_QUERY_LENGTH = 4000;
  const MAX_AT_ONCE = 20;

  const queryFor = (links) =>
    new URLSearchParams(
      links.flatMap((link) => [
        ['url', new URL(link.dataset.url || link.href, location.href)],
        ['key', link.dataset.key || ''],
      ]),
    ).toString();

  const fill = async (links) => {
    const { labels } = await (await fetch(`${site}embed/counts?${queryFor(links)}&${language}`)).json();
    labels.forEach((label, index) => {
      if (label !== null) links[index].textContent = label;
    });
  };

  const start = () => {
    const links = [...document.querySelectorAll('[data-thicket-count]')];
    while (links.length > 0) {
      let size = MAX_AT_ONCE;
      while (size > 1 && queryFor(links.slice(0, size)).length > MAX_QUERY_LENGTH) size--;
      fill(links.splice(0, size));
    }
  };
  if (document.readyState === 'loading') addEventListener('DOMContentLoaded', start);
  else start();
})();
