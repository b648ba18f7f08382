import { formatNumber } from './language/format';
import { t } from './language/translate';

const digits = new Intl.NumberFormat('en');

/** Such as "1 reply" and "1,406 replies". It is English, for commands, logs, import diagnostics and the API. */
export function count(number: number, one: string, many = `${one}s`): string {
  return `${digits.format(number)} ${Math.abs(number) === 1 ? one : many}`;
}

/** A badge's count stops here, because counting costs time on every page. */
export const MAX_COUNTED = 1_000;

export function badgeCount(number: number): string {
  return number < MAX_COUNTED ? formatNumber(number) : `${formatNumber(MAX_COUNTED - 1)}+`;
}

/** Such as "1 post and 2 comments". A count of zero is left out, unless both are zero. */
export function postsAndComments(posts: number, comments: number): string {
  if (posts === 0) return t('{comments, plural, one {# comment} other {# comments}}', { comments });
  if (comments === 0) return t('{posts, plural, one {# post} other {# posts}}', { posts });
  return t('{posts, plural, one {# post} other {# posts}} and {comments, plural, one {# comment} other {# comments}}', {
    posts,
    comments,
  });
}

/** Says how many comments by other people were deleted with the posts. Empty if there were none. */
export function alsoDeletedMessage(comments: number): string {
  return comments > 0
    ? t('That took along {comments, plural, one {# comment} other {# comments}} by others.', { comments })
    : '';
}
