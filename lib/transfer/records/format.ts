// What every importer turns its file into.
import type { PostRow } from '@/db/queries/posts/posts';
import type { CommentStatus, Format as TextFormat, Referents } from '@/db/vocabulary';
import type { FormatName } from '../import-summary';
import type { Input } from '../parsing/input';

interface Written {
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
  /** For a record that the importer itself has found on this site. */
  siteId?: number;
}

export interface ImportedPost extends Written {
  kind: 'post';
  /** The id by which the file's comments refer to it. A post that is repeated counts once. */
  id: string;
  /** Posts with the same key become one. The default is the id. */
  key?: string;
  title: string;
  /** Its page's URL, or only the path. */
  url?: string;
  /** Whether the source told pages apart by their paths, so that the URL's origin may be an old one. */
  isFoundByPath?: boolean;
  /** Whether it is only the thread of a page, whose comments may go into a thread that the page has here. */
  mayJoin?: boolean;
  embedKey?: string;
  /** Whether that key is all that the file says of its page. It may be a slug. */
  hasOnlyKey?: boolean;
  /** As the source spells them. */
  tags?: string[];
  isDraft?: boolean;
  isClosed?: boolean;
  /** For a post from Thicket's own export: the columns that say what of it is hidden. */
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
  /** The top-level comment above it, which takes the place of a parent that the file lacks. */
  rootId?: string;
  status: CommentStatus;
  /** For a comment that is `visible` in a thread that nobody can see: its status if it goes into a public one. */
  statusInPublicThread?: CommentStatus;
  score?: number;
  isPinned?: boolean;
  /** Set if an earlier release may have imported it from a table, under another key: a digest of its text there. */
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
  /** Records may come in any order. A fault that cannot be mended is a refusal. */
  read(input: Input): AsyncIterable<ImportRecord>;
}
