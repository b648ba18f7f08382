// Applies an update from the server to the page. All text, numbers and positions come with the update.
import type { CommentFragment, Outline, ThreadUpdate } from '@/lib/core/browser-protocol';
import { all, child, parse, slotNamed } from '../elements';
import { commentById, detailsOf, idOf, partOf, threadElement } from './dom';

/**
 * Classes set by the script: `loaded` on a comment that it inserted, `arrived` on one posted while the page was open.
 */
const OWN_CLASSES = ['loaded', 'arrived'];

let outline: Outline | undefined;

/** Cached until the next update, because it is slow on a long page. */
export function outlineOfPage(): Outline {
  const thread = threadElement();
  return (outline ??= {
    state: thread.dataset.state ?? '',
    comments: all('.c', thread)
      .map((comment) => `${idOf(comment)}.${comment.getAttribute('data-digest')}`)
      .join(),
  });
}

/** Returns the comments that are new to the page, in reading order. */
export function applyUpdate({ removed, comments, slots, revision }: ThreadUpdate): HTMLElement[] {
  outline = undefined;
  const focused = document.activeElement as HTMLElement | null;
  for (const id of removed) remove(commentById(id));
  const elements = [...parse(comments.map(({ html }) => html).join('')).children] as HTMLElement[];
  const added = elements.filter((fresh, index) => {
    const old = commentById(idOf(fresh));
    if (old) updateComment(old, fresh);
    return !old && insert(fresh, comments[index] as CommentFragment);
  });
  for (const [name, html] of Object.entries(slots)) {
    const slot = slotNamed(name);
    if (slot && slot.innerHTML !== html) slot.replaceChildren(parse(html));
  }
  threadElement().dataset.revision = revision;
  if (focused?.isConnected && focused !== document.activeElement) focused.focus({ preventScroll: true });
  return added;
}

/** Removes a comment but keeps its open editors, which hold unsent text. */
function remove(comment: HTMLElement | null): void {
  comment?.replaceWith(...all('.panel:has(textarea)', comment));
}

/** Updates a comment's own parts. Its replies, open forms and collapsed state are unchanged. */
function updateComment(old: HTMLElement, fresh: HTMLElement): void {
  fresh.classList.add(...OWN_CLASSES.filter((name) => old.classList.contains(name)));
  old.className = fresh.className;
  old.dataset.digest = fresh.dataset.digest;
  for (const part of ['header', 'summary', 'text', 'footer', 'more'] as const) {
    const [before, after] = [partOf(old, part), partOf(fresh, part)];
    if (part === 'text' && before && after) keepSpoilersOpen(before, after);
    if (!after) before?.remove();
    else if (before) replace(before, after);
    else if (part === 'text') partOf(old, 'footer')?.before(after);
    else detailsOf(old).append(after);
  }
}

/** An update such as a vote must not close spoilers. After an edit they may be different ones, so they close. */
function keepSpoilersOpen(before: HTMLElement, after: HTMLElement): void {
  if (before.textContent !== after.textContent) return;
  const spoilers = all('details', after);
  all<HTMLDetailsElement>('details', before).forEach(({ open }, index) =>
    spoilers[index]?.toggleAttribute('open', open),
  );
}

/** Replaces a part of a comment, and keeps the focus on the same control. */
function replace(before: HTMLElement, after: HTMLElement): void {
  if (before.isEqualNode(after)) return;
  const controlsIn = (part: HTMLElement): Element[] => [part, ...all('a, button', part)];
  const focusedAt = controlsIn(before).indexOf(document.activeElement as Element);
  before.replaceWith(after);
  (controlsIn(after)[focusedAt] as HTMLElement | undefined)?.focus({ preventScroll: true });
}

function insert(fresh: HTMLElement, { parentId, afterId }: CommentFragment): boolean {
  const parent = commentById(parentId);
  const list = parentId ? parent && detailsOf(parent) : threadElement();
  if (!list) return false;
  const previous = commentById(afterId);
  if (previous?.parentElement === list) previous.after(fresh);
  else list.insertBefore(fresh, child(list, '.c, .more'));
  fresh.classList.add('loaded');
  return true;
}
