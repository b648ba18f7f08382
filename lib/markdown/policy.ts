// What written Markdown and imported HTML have in common.

export const LINK_REL = 'nofollow ugc';

/** A page's only `h1` is its own. */
export function demoteHeading(tag: string): string {
  return `h${Math.min(Number(tag.slice(1)) + 1, 6)}`;
}
