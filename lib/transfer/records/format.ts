// The records that every importer produces.
import type { PostRow } from '@/db/queries/posts/posts';
import type { CommentStatus, Format as TextFormat, Referents } from '@/db/vocabulary';
import type { FormatName } from '../import-summary';
import type { Input } from '../parsing/input';

export interface Written {
  /** As the source spells it. Entities are decoded later. */
  author?: string;
  createdAt?: number;
  editedAt?: number;
  format: TextFormat;
  body: string;
  /** For a text that shows images from the same file. */
  referents?: Referents;
  /** For a record that carries its own import key. */
  importKey?: string;
  /** The record's id on this site, if the importer has found it there. */
  siteId?: number;
}

export interface ImportedPost extends Written {
  kind: 'post';
  /** The id that the file's comments refer to. A repeated post is imported once. */
  id: string;
  /** Posts with the same key become one. The default is the id. */
  key?: string;
  title: string;
  /** Its page's URL, or only the path. */
  url?: string;
  /** Whether the source identified pages by path, in which case the URL's origin may be outdated. */
  isFoundByPath?: boolean;
  /** Whether the post is only a page's thread, so that its comments may join that page's existing thread. */
  mayJoin?: boolean;
  embedKey?: string;
  /** Whether `embedKey` is the file's only identifier of the page. It may be a slug. */
  hasOnlyKey?: boolean;
  /** As the source spells them. */
  tags?: string[];
  isDraft?: boolean;
  isClosed?: boolean;
  /** The moderation state of a post from Thicket's own export. */
  state?: Partial<
    Pick<PostRow, 'status' | 'removedAt' | 'heldAt' | 'holdReason' | 'textRemovedAt' | 'erasedAt' | 'urlKey'>
  >;
  /** Whether it is imported even if it has no comments. */
  standsAlone?: boolean;
  /** Whether its key is a title or a URL, and so identifies the same post in another file. */
  isNamed?: boolean;
}

export interface ImportedComment extends Written {
  kind: 'comment';
  id: string;
  postId: string;
  parentId?: string;
  /** The parent's id is also the post's, and so may mean the top level. */
  parentMayBePost?: boolean;
  /** The top-level ancestor, used as the parent if `parentId` is not in the file. */
  rootId?: string;
  status: CommentStatus;
  /** For a `visible` comment in a hidden thread: the status to use if it is imported into a public thread. */
  statusInPublicThread?: CommentStatus;
  score?: number;
  isPinned?: boolean;
  /**
   * A digest of the text as the table importer reads it. Set if an earlier release may have imported the comment from a
   * table, under another key.
   */
  tableText?: string;
}

export type ImportRecord =
  | ImportedPost
  | ImportedComment
  /** A tag for a post that came earlier in the file. */
  | { kind: 'tag'; postId: string; name: string }
  /** The site that the file's ids belong to. */
  | { kind: 'site'; name: string }
  /** A comment that is counted and left out. */
  | { kind: 'skipped'; why: string; example: string };

export interface Format {
  name: FormatName;
  /** The scope in which comment ids are unique. */
  idsAreUniqueIn: 'post' | 'site' | 'world';
  recognises(input: Input): boolean;
  /** Records may come in any order. Refuses a file that cannot be repaired. */
  read(input: Input): AsyncIterable<ImportRecord>;
}
