// Selectors and traversal for the markup of components/thread/comment.tsx.
import { child } from '../elements';

/** The first two are children of the comment, and the others of its details. */
const PARTS = {
  header: 'header',
  details: 'details',
  summary: 'summary',
  text: '.b',
  footer: 'footer',
  more: '.more',
  error: '.error',
};

export type Part = keyof typeof PARTS;

export function threadElement(): HTMLElement {
  return document.getElementById('thread') as HTMLElement;
}

export function commentById(id: number | string | null | undefined): HTMLElement | null {
  return document.getElementById(`c${id}`);
}

/** The comment that a URL's fragment names, if it is on the page. */
export function linkedComment({ hash }: { hash: string }): HTMLElement | null {
  return commentById(/^#c(\d+)$/.exec(hash)?.[1]);
}

export function idOf(comment: Element): number {
  return Number(comment.id.slice(1));
}

export function commentAround(node: EventTarget | null | undefined): HTMLElement | null {
  return (node as Element | null)?.closest?.('.c') ?? null;
}

export function parentOf(comment: Element): HTMLElement | null {
  return commentAround(comment.parentElement);
}

/** The comment, followed by its ancestors. */
export function withAncestors(comment: HTMLElement | null): HTMLElement[] {
  return comment ? [comment, ...withAncestors(parentOf(comment))] : [];
}

export function partOf(comment: Element, part: Part): HTMLElement | null {
  return child(part === 'header' || part === 'details' ? comment : detailsOf(comment), PARTS[part]);
}

export function detailsOf(comment: Element): HTMLDetailsElement {
  return partOf(comment, 'details') as HTMLDetailsElement;
}

export function reveal(comment: HTMLElement | null): void {
  for (const above of withAncestors(comment)) detailsOf(above).open = true;
}

/** Shows an error below a comment, replacing the previous one. Null only removes it. */
export function setAlert(comment: Element, alert: HTMLElement | null): void {
  partOf(comment, 'error')?.remove();
  if (alert) partOf(comment, 'footer')?.after(alert);
}
