import { paths } from '../core/urls/paths';
import type { OpenThread } from './open';
import { viewParameters } from './options';
import type { CommentView } from './view';

export interface News {
  /** The number of new comments in the whole thread. */
  count: number;
  /** Leads to the first new comment on this page, or else to the thread filtered to new comments. */
  href: string;
}

/** Counts the new comments, and links each one on the page to the next. */
export function linkNewComments({ visit, whole, post, options }: OpenThread, views: CommentView[]): News | undefined {
  if (!visit.hasNews) return undefined;
  let count = 0;
  for (const { item } of whole.forest.byId.values()) if (visit.isNew(item)) count++;
  if (count === 0) return undefined;

  const onPage = inReadingOrder(views).filter(({ text }) => text?.isNew);
  const filtered = `${paths.post(post.id, { sort: viewParameters(options).sort, new: 1 })}#comments`;
  const afterLast = onPage.length < count && !options.filter?.onlyNew ? filtered : undefined;
  onPage.forEach((view, index) => {
    const next = onPage[index + 1];
    view.links.nextNew = next ? `#c${next.id}` : afterLast;
  });
  return { count, href: onPage[0] ? `#c${onPage[0].id}` : filtered };
}

export function inReadingOrder(views: CommentView[]): CommentView[] {
  return views.flatMap((view) => [view, ...inReadingOrder(view.replies)]);
}
