// Finding one's way in the markup of ../comment.tsx.
import { count } from '@/lib/count';

const PARTS = {
  header: 'header',
  details: 'details',
  text: 'details > .b',
  footer: 'details > footer',
  more: 'details > .more',
  replyCount: 'header > .n',
  score: 'header > .s',
};

export type Part = keyof typeof PARTS;

export function threadElement(): HTMLElement | null {
  return document.getElementById('thread');
}

export function commentById(id: number | string | null | undefined): HTMLElement | null {
  return document.getElementById(`c${id}`);
}

/** The comment that an address's hash names, if it is on the page. */
export function linkedComment({ hash }: { hash: string }): HTMLElement | null {
  return commentById(/^#c(\d+)$/.exec(hash)?.[1]);
}

export function idOf(comment: Element): number {
  return Number(comment.id.slice(1));
}

export function commentAround(node: EventTarget | null | undefined): HTMLElement | null {
  return node instanceof Element ? node.closest('.c') : null;
}

export function parentOf(comment: Element): HTMLElement | null {
  return commentAround(comment.parentElement);
}

/** The comment itself first. */
export function lineageOf(comment: HTMLElement | null): HTMLElement[] {
  return comment ? [comment, ...lineageOf(parentOf(comment))] : [];
}

export function partOf(comment: Element, part: Part): HTMLElement | null {
  return comment.querySelector(`:scope > ${PARTS[part]}`);
}

export function detailsOf(comment: Element): HTMLDetailsElement {
  return partOf(comment, 'details') as HTMLDetailsElement;
}

export function numberIn(element: Element | null): number {
  return parseInt(element?.textContent.replaceAll(',', '') ?? '') || 0;
}

/** Zero is shown as nothing, as the server does. */
export function setNumber(comment: Element, part: 'score' | 'replyCount', number: number): void {
  const span = partOf(comment, part) ?? document.createElement('span');
  if (number === 0) return span.remove();
  span.className = part === 'score' ? 's' : 'n';
  span.textContent = part === 'score' ? count(number, 'point') : count(number, 'reply', 'replies');
  if (!span.isConnected) partOf(comment, 'header')?.insertBefore(span, partOf(comment, 'replyCount'));
}

export function parse(html: string): HTMLElement[] {
  const template = document.createElement('template');
  template.innerHTML = html;
  return [...template.content.children] as HTMLElement[];
}

export function reveal(comment: HTMLElement): void {
  for (const above of lineageOf(comment)) detailsOf(above).open = true;
}

/** Says below a comment why something done to it has failed. */
export function complain(comment: Element, error: unknown): void {
  const old = comment.querySelector(':scope > details > .error');
  const alert = Object.assign(document.createElement('p'), { className: 'error', role: 'alert' });
  alert.textContent = error instanceof Error ? error.message : String(error);
  old?.remove();
  if (error) partOf(comment, 'footer')?.after(alert);
}
