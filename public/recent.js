// Lists this site's newest comments where this script's tag stands. See docs/embedding.md.
(async () => {
  const script = document.currentScript;
  const site = new URL('.', script.src);
  const query = new URLSearchParams({ site: location.origin, count: script.dataset.count || '' });

  // Strings become text nodes, so nothing that people wrote is read as HTML.
  const element = (name, properties, ...children) => {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  };
  const item = ({ author, title, excerpt, url }) =>
    element(
      'li',
      {},
      element('bdi', {}, author),
      ' on ',
      element('a', { href: url }, element('bdi', {}, title)),
      element('p', { dir: 'auto' }, excerpt),
    );

  const className = 'thicket-recent';
  try {
    const { comments } = await (await fetch(`${site}embed/recent?${query}`)).json();
    script.after(
      comments.length > 0
        ? element('ol', { className }, ...comments.map(item))
        : element('p', { className }, 'No comments yet.'),
    );
  } catch {
    const advice = `If you run this site, list ${location.origin} at ${site}admin/settings.`;
    script.after(element('p', { className }, `Recent comments cannot be shown. ${advice}`));
  }
})();
