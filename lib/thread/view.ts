// The view model of a comment in its thread.
import type { Person } from '../access/person';

/** A link to comments that are not on this page. */
export interface MoreLink {
  /** `replies` can be loaded in place. `deeper` needs a page of its own. */
  kind: 'replies' | 'deeper';
  count: number;
  href: string;
}

/** A link to another page of the same thread, with how many comments lie that way. */
export interface PageLink {
  count: number;
  href: string;
}

export interface CommentText {
  author: Person;
  byPostAuthor: boolean;
  html: string;
  createdAt: number;
  isEdited: boolean;
  isPending: boolean;
  isHeldForImage: boolean;
  isPinned: boolean;
  isNew: boolean;
  isSaved: boolean;
  /** The reader has muted its author. */
  isMuted: boolean;
  score: number;
  vote: 1 | 0 | -1;
}

export interface CommentPermissions {
  reply: boolean;
  edit: boolean;
  delete: boolean;
  vote: boolean;
  flag: boolean;
  downVote: boolean;
  save: boolean;
  mute: boolean;
  moderate: boolean;
}

export interface CommentView {
  id: number;
  parentId: number | null;
  /** Undefined for a placeholder, which is shown only because it has visible replies. */
  text?: CommentText;
  placeholder?: 'deleted' | 'hidden';
  /** The name of the parent's author, if the reader can see the parent. */
  answers?: string;
  /** `target` is the comment that the page is about. `context` is there only to explain its replies. */
  emphasis?: 'target' | 'context';
  isLocked: boolean;
  replyCount: number;
  can: CommentPermissions;
  links: Record<'parent' | 'root' | 'next' | 'nextNew', string | undefined>;
  replies: CommentView[];
  more?: MoreLink;
}
