// What the browser's script and the server say to each other in the background. All HTML in it is the server's.

/** On every request that the script makes. It gets a form's answer as JSON, where a browser gets a page. */
export const BACKGROUND_HEADER = 'thicket-background';
/** That header's value when the script runs in an article's frame. */
export const FROM_FRAME = 'frame';
/** Also on each of them: the page's language, which the answer must be in too. */
export const LANGUAGE_HEADER = 'thicket-language';

/** What the editor says. `{name}` stands for a file's name. */
export type EditorWords = Record<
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

/** What an open thread shows, and what its reader wants added. */
export interface Outline {
  /** As the server wrote it into the page. */
  state: string;
  /** In reading order, each as its id, a dot and its digest, with commas between. */
  comments: string;
  /** Put in the new comments that are on offer. */
  takeOffered?: boolean;
  /** Put in more replies to this comment. */
  expand?: number;
}

/** A comment without its replies, and where it stands. */
export interface CommentFragment {
  parentId?: number;
  /** The sibling before it. */
  afterId?: number;
  html: string;
}

/** How an open thread differs from what it should be now. */
export interface ThreadUpdate {
  removed: number[];
  /** Those that are new to the page or have changed, in reading order. */
  comments: CommentFragment[];
  /** The contents of elements around the comments, by their `data-slot`. */
  slots: Record<string, string>;
  revision: string;
}

export interface FormAnswer {
  /** The action is done, and this page shows its result. */
  location?: string;
  /** The result, for the thread that the form was sent from. */
  update?: ThreadUpdate;
  /** Set beside `location` if that page asks the writer to sign in. They may come back without doing so. */
  keepsDraft?: boolean;
  /** The action is done, and the frame shows its result when it is loaded again with these parameters. */
  frameQuery?: Record<string, string>;
  /** From `/embed/session`: whether the request had a frame's session, and whether the answer sets another. */
  session?: { isPresent: boolean; isChanged: boolean };
  /** The comment that was written. */
  commentId?: number;
  /** The action was refused. These show why, and name the field at fault. */
  messageHtml?: string;
  invalidField?: string;
  previewHtml?: string;
  /** The revision that an edit must now name. */
  revision?: string;
  /** From `/images`. */
  imagePath?: string;
  /** From `/mentions`. */
  names?: string[];
  /** The first step of a passkey's form: what to ask of the browser. The form is then sent again with its `response`. */
  passkeyOptions?: object;
  /** As plain text: why the request did not reach its action. */
  problem?: string;
}

/** What the stream says when a thread has changed. */
export interface ThreadEvent {
  postId: number;
  /** Empty if the post is no longer public. */
  revision: string;
  /** About how long to wait before asking for an update, so that many readers do not all ask at once. */
  delayMs: number;
}
