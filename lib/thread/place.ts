// A reader's "place" is the URL of the thread page that they were on, with its sort, filter and position. Action pages
// carry it in their `back` parameter, so that their links and redirects return the reader there.
import { pathOf, paths, searchParamsOf } from '../core/urls/paths';
import { localPath, parseId, withParameters, withQuery, type Parameters } from '../core/urls/url';

/** The pages that act on a post or a comment, and so interrupt reading. */
const ACTION_PAGES = [
  paths.replyToPost,
  paths.editPost,
  paths.deletePost,
  paths.flagPost,
  paths.pinPost,
  paths.tagPost,
  paths.lockPost,
  paths.moderatePost,
  paths.replyToComment,
  paths.editComment,
  paths.deleteComment,
  paths.flagComment,
  paths.markComment,
  paths.moderateComment,
  paths.moveComment,
  paths.commentHistory,
];

const VIEW = ['sort', 'show', 'q', 'author', 'new', 'only', 'after'];
const MAX_PLACE_LENGTH = 2_500;

export function isActionPage(url: string): boolean {
  return ACTION_PAGES.some(({ matches }) => matches(url));
}

function isThreadPage(url: string): boolean {
  return (paths.post.idIn(url) ?? paths.comment.idIn(url)) !== undefined;
}

function parametersOf(url: string, names: string[]): Parameters {
  const query = searchParamsOf(url.replace(/#.*/, ''));
  return Object.fromEntries(
    names.flatMap((name) => {
      const value = query.get(name);
      return value ? [[name, value]] : [];
    }),
  );
}

/** Returns the URL as a place, if it is a thread's page on this site. An embed's place has its article's URL in `back`. */
function placeShownAt(text: unknown): string | undefined {
  const url = localPath(text);
  const isFrame = paths.embed.matches(url);
  if (!isFrame && !isThreadPage(url)) return undefined;
  const place = withQuery(pathOf(url), parametersOf(url, [...VIEW, isFrame ? 'back' : 'at']));
  return place.length <= MAX_PLACE_LENGTH ? place : undefined;
}

/** The place that a thread's page shows, or that an action's page carries. It is always a path on this site. */
export function placeIn(url: string): string | undefined {
  return placeShownAt(isActionPage(url) ? searchParamsOf(url).get('back') : url);
}

/** Returns the article's URL for a place in an embed. It is untrusted, so check it before linking or redirecting to it. */
export function articleOf(place: string): string | undefined {
  return (paths.embed.matches(place) && searchParamsOf(place).get('back')) || undefined;
}

/** The comment that the URL of a thread's page leads to. */
export function subjectOf(destination: string): number | undefined {
  return parseId(parametersOf(destination, ['at']).at) ?? paths.comment.idIn(destination);
}

/**
 * Changes a destination so that the reader keeps their place. An action's page carries the place on. A thread's page
 * becomes the place, opened at the same comment and with the same confirmation. Other destinations stay as they are.
 */
export function keepingPlace(destination: string, place: string | undefined): string {
  if (!place) return destination;
  if (isActionPage(destination)) return withParameters(destination, { back: place });
  if (!isThreadPage(destination)) return destination;

  const view = parametersOf(place, VIEW);
  const [postId, placePostId] = [paths.post.idIn(destination), paths.post.idIn(place)];
  if (postId && placePostId && postId !== placePostId) return withParameters(destination, { sort: view.sort });
  if (paths.embed.matches(place)) return withParameters(destination, { ...view, after: undefined });

  const url = new URL(destination, 'http://local.invalid');
  const subject = subjectOf(destination);
  // If the place cannot show that comment, its page sends the reader on: see position.ts.
  const isTarget = pathOf(place) === url.pathname && !postId && Object.keys(view).every((name) => name === 'sort');
  const position = subject && !isTarget ? { at: subject } : parametersOf(subject ? destination : place, ['at']);
  const hash = url.hash || (subject ? `#c${subject}` : '');
  return withParameters(pathOf(place) + url.search + hash, { ...view, ...position });
}
