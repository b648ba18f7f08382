const digits = new Intl.NumberFormat('en');

/** Such as "1 reply" and "1,406 replies". */
export function count(number: number, one: string, many = `${one}s`): string {
  return `${number < 1000 ? number : digits.format(number)} ${Math.abs(number) === 1 ? one : many}`;
}

/** Badges are counted no further than this, because counting costs time on every page. */
export const MOST_COUNTED = 1_000;

export function badgeCount(number: number): string {
  return number < MOST_COUNTED ? String(number) : `${MOST_COUNTED - 1}+`;
}

/** Such as "1 post and 2 comments". A count of zero is left out, unless both are zero. */
export function postsAndComments(posts: number, comments: number): string {
  const parts = [posts > 0 && count(posts, 'post'), (comments > 0 || posts === 0) && count(comments, 'comment')];
  return parts.filter(Boolean).join(' and ');
}

/** The clause that follows a count of deleted posts in a message. */
export function tookAlong(comments: number): string {
  return comments > 0 ? `, which took along ${count(comments, 'comment')} by others` : '';
}

/** Such as "340 kB" and "1.2 GB". */
export function byteSize(bytes: number): string {
  const [unit, name] = bytes >= 1e9 ? [1e9, 'GB'] : bytes >= 1e6 ? [1e6, 'MB'] : [1e3, 'kB'];
  return `${digits.format(Number((bytes / unit).toPrecision(3)))} ${name}`;
}
