// Putting comments into the open page, and taking them out.
import { count } from '@/lib/count';
import type { Fragments } from '../fragments';
import { restoreCollapse } from './collapse';
import {
  commentById,
  detailsOf,
  idOf,
  lineageOf,
  numberIn,
  parentOf,
  parse,
  partOf,
  setNumber,
  threadElement,
} from './dom';
import { fetchFragment } from './fetch-fragment';

/** Sent on the document after comments have been put in or taken out. */
export const CHANGED = 'thicket:changed';

export function showCommentCount(number: number): void {
  document.getElementById('count')?.replaceChildren(count(number, 'comment'));
  document.dispatchEvent(new Event(CHANGED));
}

function addToReplyCounts(from: HTMLElement | null, change: number): void {
  for (const above of lineageOf(from)) {
    setNumber(above, 'replyCount', Math.max(0, numberIn(partOf(above, 'replyCount')) + change));
  }
}

/** Fetches comments and puts each in its place, or renews it if it is there. Returns those that are now on the page. */
export async function showComments(
  postId: number,
  ids: number[],
  { first = false, query = '' } = {},
): Promise<HTMLElement[]> {
  return place(await fetchFragment('comments', postId, `ids=${ids}&${query}`), first);
}

export function place({ comments, commentCount }: Fragments['comments'], first: boolean): HTMLElement[] {
  const shown = comments.flatMap(({ id, parentId, html }) => {
    const [fresh] = parse(html);
    const old = commentById(id);
    if (!fresh) return [];
    return old ? renew(old, fresh) : (insert(fresh, parentId, first) ?? []);
  });
  showCommentCount(commentCount);
  return shown;
}

function renew(old: HTMLElement, fresh: HTMLElement): HTMLElement {
  const change = Number(old.classList.contains('gone')) - Number(fresh.classList.contains('gone'));
  addToReplyCounts(parentOf(old), change);
  old.classList.toggle('gone', fresh.classList.contains('gone'));
  partOf(old, 'text')?.remove();
  partOf(old, 'footer')?.before(partOf(fresh, 'text') ?? '');
  for (const part of ['header', 'footer'] as const) partOf(old, part)?.replaceWith(partOf(fresh, part) ?? '');
  return old;
}

function insert(fresh: HTMLElement, parentId: number | null, first: boolean): HTMLElement | undefined {
  const parent = commentById(parentId);
  const list = parentId === null ? threadElement() : parent && detailsOf(parent);
  if (!list) return undefined;
  // Its replies are as new as it is, and are counted as they are put in.
  partOf(fresh, 'more')?.remove();
  setNumber(fresh, 'replyCount', 0);
  const next = list.querySelector(first ? ':scope > .c:not(:has(> header > .pin)), :scope > .more' : ':scope > .more');
  list.insertBefore(fresh, next);
  fresh.classList.add('loaded');
  addToReplyCounts(parent, 1);
  document.getElementById('no-comments')?.remove();
  return fresh;
}

/** Replaces a "more replies" link with those replies, and returns the first. */
export async function loadMore(
  link: HTMLAnchorElement,
  parent: HTMLElement,
  postId: number,
): Promise<HTMLElement | undefined> {
  const { html } = await fetchFragment(
    'replies',
    idOf(parent),
    `${link.search.slice(1)}&depth=${lineageOf(parent).length}`,
  );
  const added = parse(html).filter((element) => !document.getElementById(element.id));
  for (const element of added) element.classList.add('loaded');
  link.replaceWith(...added);
  restoreCollapse(postId, added);
  document.dispatchEvent(new Event(CHANGED));
  return added[0];
}

/** Turns a comment into a placeholder, and removes the placeholders that then hold nothing. */
export function removeComment(comment: HTMLElement): void {
  if (!comment.classList.contains('gone')) {
    addToReplyCounts(parentOf(comment), -1);
    comment.className = 'c gone';
    const mark = Object.assign(document.createElement('i'), { textContent: '[deleted]' });
    partOf(comment, 'header')?.replaceChildren(mark, partOf(comment, 'replyCount') ?? '');
    partOf(comment, 'text')?.remove();
    partOf(comment, 'footer')?.replaceChildren();
    detailsOf(comment).firstElementChild?.setAttribute('aria-label', 'Removed comment');
    for (const name of comment.querySelectorAll(':scope > details > .c > header > .to')) name.remove();
  }
  // An open editor holds someone's text, so it keeps its placeholder too.
  for (const empty of lineageOf(comment)) {
    if (!empty.classList.contains('gone') || empty.querySelector('.c, .more, textarea')) break;
    empty.remove();
  }
}

export function removeSubtree(comment: HTMLElement): void {
  addToReplyCounts(parentOf(comment), -numberIn(partOf(comment, 'replyCount')));
  for (const below of comment.querySelectorAll(':scope > details > :is(.c, .more)')) below.remove();
  removeComment(comment);
}
