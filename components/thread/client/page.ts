/** What the browser's code knows of the page that it is on. */
export interface ThreadPageFacts {
  postId: number;
  viewerId?: number;
  /** The comment that the page is about, if it is not the post's. */
  targetId?: number;
  /** The version that the page was made from. A post that is not public has no live updates, and none. */
  version?: number;
  newestFirst: boolean;
  isFiltered: boolean;
}
