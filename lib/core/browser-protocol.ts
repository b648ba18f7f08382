// The messages between the browser's script and the server. All HTML in them is rendered by the server.

/** Marks a request as the script's. A form sent with it gets JSON back instead of a page. */
export const BACKGROUND_HEADER = 'thicket-background';
/** That header's value when the script runs in an article's frame. */
export const FROM_FRAME = 'frame';
/** The script sends its page's language in this header, so that the response is in the same language. */
export const LANGUAGE_HEADER = 'thicket-language';

/** What the editor says. `{name}` stands for a file's name. */
export type EditorMessages = Record<
  | 'toolbar'
  | 'bold'
  | 'italic'
  | 'link'
  | 'code'
  | 'quote'
  | 'bullets'
  | 'numbers'
  | 'spoiler'
  | 'names'
  | 'uploading'
  | 'uploaded'
  | 'describe'
  | 'tooLarge'
  | 'noUploads',
  string
>;

/** The form field in which an open thread sends its `Outline`, as JSON. */
export const OUTLINE_FIELD = 'outline';

/** Describes what an open thread shows, and what its reader wants added. */
export interface Outline {
  /** The opaque state that the server wrote into the page. */
  state: string;
  /** The comments in reading order, as "id.digest,id.digest". */
  comments: string;
  /** Asks for the new comments that the page has announced. */
  takeOffered?: boolean;
  /** Asks for more replies to this comment. */
  expand?: number;
}

/** One comment's HTML without its replies, and its position. */
export interface CommentFragment {
  parentId?: number;
  /** The sibling before it. */
  afterId?: number;
  html: string;
}

/** The changes that bring an open thread up to date. */
export interface ThreadUpdate {
  removed: number[];
  /** The new and changed comments, in reading order. */
  comments: CommentFragment[];
  /** The contents of elements around the comments, by their `data-slot`. */
  slots: Record<string, string>;
  revision: string;
}

export interface FormAnswer {
  /** The page to go to after a successful action. */
  location?: string;
  /** The result, for the thread that the form was sent from. */
  update?: ThreadUpdate;
  /** Set if `location` is a sign-in page. The draft is kept, since the writer may come back without signing in. */
  keepsDraft?: boolean;
  /** The parameters to reload the frame with after a successful action. */
  frameQuery?: Record<string, string>;
  /** From `/embed/session`: whether the request had a frame's session, and whether the answer sets another. */
  session?: { isPresent: boolean; isChanged: boolean };
  /** The comment that was written. */
  commentId?: number;
  /** For a refusal: its message, and the field at fault. */
  messageHtml?: string;
  invalidField?: string;
  previewHtml?: string;
  /** The revision to send with the next edit. */
  revision?: string;
  /** From `/images`. */
  imagePath?: string;
  /** From `/mentions`. */
  names?: string[];
  /** The first step of a passkey's form: what to ask of the browser. The form is then sent again with its `response`. */
  passkeyOptions?: object;
  /** Why the request did not reach its action, as plain text. */
  problem?: string;
}

/** The live stream sends this when a thread changes. */
export interface ThreadEvent {
  postId: number;
  /** Empty if the post is no longer public. */
  revision: string;
  /** About how long to wait before asking for an update, so that many readers do not all ask at once. */
  delayMs: number;
}
