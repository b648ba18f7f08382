// Fills every link that has data-thicket-count with its article's number of comments. See docs/embedding.md.
(() => {
  const { origin } = new URL(document.currentScript.src);

  const fill = async (links) => {
    const query = new URLSearchParams();
    for (const link of links) {
      query.append('url', new URL(link.dataset.url || link.href, location.href));
      query.append('key', link.dataset.key || '');
    }
    const { counts } = await (await fetch(`${origin}/embed/counts?${query}`)).json();
    counts.forEach((count, index) => {
      if (count !== null) links[index].textContent = `${count.toLocaleString()} comment${count === 1 ? '' : 's'}`;
    });
  };

  const start = () => {
    const links = [...document.querySelectorAll('[data-thicket-count]')];
    while (links.length > 0) fill(links.splice(0, 20));
  };
  if (document.readyState === 'loading') addEventListener('DOMContentLoaded', start);
  else start();
})();
