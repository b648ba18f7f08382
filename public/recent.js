// Lists this site's newest comments at the position of this script's tag. See docs/embedding.md.
/* global THICKET_MESSAGES -- The server fills this in, and serves this file minified. */
(async () => {
  const script = document.currentScript;
  const site = new URL('.', script.src);
  const query = new URLSearchParams({
    site: location.origin,
    count: script.dataset.count || '',
    lang: script.dataset.lang || '',
    pagelang: script.closest('[lang]')?.lang || '',
  });

  // Strings become text nodes, so nothing that people wrote is read as HTML.
  const element = (name, properties, ...children) => {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  };
  /** The parts of a text, with a value in place of each {name}. */
  const filled = (text, values) => text.split(/\{(\w+)\}/).map((part, index) => (index % 2 ? values[part] : part));
  const item = (byline, { author, title, excerpt, url }) =>
    element(
      'li',
      {},
      ...filled(byline, {
        author: element('bdi', {}, author),
        title: element('a', { href: url }, element('bdi', {}, title)),
      }),
      element('p', { dir: 'auto' }, excerpt),
    );

  const className = 'thicket-recent';
  try {
    const { comments, words } = await (await fetch(`${site}embed/recent?${query}`)).json();
    const properties = { className, lang: words.language, dir: words.direction };
    script.after(
      comments.length > 0
        ? element('ol', properties, ...comments.map((comment) => item(words.byline, comment)))
        : element('p', properties, words.none),
    );
  } catch {
    const advice = filled(THICKET_MESSAGES.advice, { origin: location.origin, url: `${site}admin/settings` });
    script.after(element('p', { className, dir: 'auto' }, ...advice));
  }
})();
