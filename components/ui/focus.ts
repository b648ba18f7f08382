/**
 * Whether the answer to a control or a form may take the focus. It may not once the person has gone on to something
 * else, where their next keys belong. An ancestor counts, because Safari focuses no link or button that is clicked.
 */
export function isStillAt(asker: Element): boolean {
  const active = document.activeElement;
  return !active || active === document.body || asker.contains(active) || active.contains(asker);
}
