import { paths, permalink } from '../core/urls/paths';
import type { Parameters } from '../core/urls/url';
import { MAX_PATH_DEPTH } from '../core/limits';

/** Enough to find a comment in its thread. */
export interface CommentLocation {
  id: number;
  postId: number;
  depth: number;
}

/** The path to the comment in its whole thread, or to its own page if it is nested deeper than a page shows. */
export function landingPath({ id, postId, depth }: CommentLocation, view: Parameters = {}): string {
  return depth > MAX_PATH_DEPTH ? permalink(id) : `${paths.post(postId, { ...view, at: id })}#c${id}`;
}
