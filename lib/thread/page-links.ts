// The links from one page of a thread to the pages around it.
import { paths, permalink } from '../core/urls/paths';
import { pageStart } from './tree/choose';
import { wantedIn } from './tree/nest';
import type { ThreadNode } from './tree/sorted-tree';
import type { OpenThread } from './open';
import { budgetOf, viewParameters } from './options';
import type { PageLink } from './view';

export interface PageLinks {
  previous?: PageLink;
  next?: PageLink;
  /** On a comment's own page: its replies on earlier pages. */
  earlier?: PageLink;
}

/** An open page shows or offers some comments that belong to other pages. Its links do not count those. */
type IsElsewhere = (node: ThreadNode) => boolean;

function linkTo(nodes: ThreadNode[], isElsewhere: IsElsewhere | undefined, href: () => string): PageLink | undefined {
  const count = wantedIn(isElsewhere ? nodes.filter(isElsewhere) : nodes);
  return count > 0 ? { count, href: href() } : undefined;
}

/** Returns the links for the page that holds the top-level comments from `start` up to `end`. */
export function pageLinks(thread: OpenThread, start: number, end: number, isElsewhere?: IsElsewhere): PageLinks {
  const { post, shown, options } = thread;
  const roots = shown.below(undefined, options.sort);
  const pageFrom = (index: number): string =>
    `${paths.post(post.id, { ...viewParameters(options), after: roots[index - 1]?.item.id })}#comments`;
  return {
    previous: linkTo(roots.slice(0, start), isElsewhere, () =>
      pageFrom(pageStart(roots, start - 1, budgetOf(options))),
    ),
    next: linkTo(roots.slice(end), isElsewhere, () => pageFrom(end)),
  };
}

export function earlierReplies(
  { shown, options }: OpenThread,
  target: ThreadNode,
  skipped: number,
  isElsewhere?: IsElsewhere,
): PageLink | undefined {
  const replies = shown.below(target, options.sort).slice(0, skipped);
  return linkTo(replies, isElsewhere, () => permalink(target.item.id, viewParameters(options)));
}
