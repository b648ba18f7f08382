// The rules that Markdown and imported HTML share.

export const LINK_REL = 'nofollow ugc';

/** Moves a heading one level down, because `h1` is reserved for the page's title. */
export function demoteHeading(tag: string): string {
  return `h${Math.min(Number(tag.slice(1)) + 1, 6)}`;
}
