// The browser opens a menu, and closes it on Escape or a click elsewhere. This closes it once it has been used or left.

const menuAround = (target: EventTarget | null): HTMLElement | null | undefined =>
  (target as Element | null)?.closest?.('[popover]');

export function closeMenusWhenLeft(): void {
  // A comment's menu acts in place. Closing it first returns the focus to its button.
  document.addEventListener(
    'click',
    ({ target }) => menuAround(target)?.closest<HTMLElement>('#thread [popover]')?.hidePopover?.(),
    true,
  );
  document.addEventListener('focusout', ({ target, relatedTarget }) => {
    const menu = menuAround(target);
    const hasLeft =
      relatedTarget && menuAround(relatedTarget) !== menu && relatedTarget !== menu?.previousElementSibling;
    // Closing it at once would pull the focus back from where it is going.
    if (menu && hasLeft) setTimeout(() => menu.hidePopover());
  });
}
