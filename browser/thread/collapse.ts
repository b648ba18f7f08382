// Comments collapse with a native <details>. This file only stores and restores which are collapsed.
import { recall, remember } from '../storage';
import { commentAround, commentById, detailsOf, idOf, threadElement } from './dom';
import { bringIntoView } from './screen';

const MAX_REMEMBERED = 2_000;

const key = (): string => `collapsed:${threadElement().dataset.post}`;
const collapsedIds = (): string[] => recall(key())?.split(',') ?? [];

/** For the whole page, or only for the given comments. */
export function restoreCollapse(only?: HTMLElement[]): void {
  for (const id of collapsedIds()) {
    const comment = commentById(id);
    if (comment && (only?.includes(comment) ?? true)) detailsOf(comment).open = false;
  }
}

function save({ target: details }: Event): void {
  const comment = commentAround(details);
  if (!comment || details !== detailsOf(comment)) return;
  const [id, ids] = [String(idOf(comment)), collapsedIds()];
  const { open } = detailsOf(comment);
  if (open !== ids.includes(id)) return;
  const collapsed = open ? ids.filter((other) => other !== id) : [...ids, id].slice(-MAX_REMEMBERED);
  remember(key(), collapsed.join());
  // A long branch that is collapsed by its guide line may start far above the screen.
  if (!open) bringIntoView(comment);
}

export function watchCollapse(): void {
  restoreCollapse();
  threadElement().addEventListener('toggle', save, true);
}
