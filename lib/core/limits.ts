// Limits that no setting changes. Lengths count Unicode characters.

export const MAX_COMMENT_LENGTH = 20_000;
export const MAX_IMPORTED_COMMENT_LENGTH = 200_000;
export const MAX_POST_LENGTH = 500_000;
export const MAX_TITLE_LENGTH = 300;
export const MAX_NAME_LENGTH = 40;
export const MAX_REASON_LENGTH = 500;
export const MAX_QUERY_LENGTH = 200;
export const MIN_PASSWORD_LENGTH = 8;
export const MAX_PASSWORD_LENGTH = 1_000;
/** In UTF-16 units. No valid name, email address or password comes near this, however it is encoded. */
export const MAX_FIELD_LENGTH = 4 * MAX_PASSWORD_LENGTH;

export const MAX_STORED_DEPTH = 10_000;
/** This also keeps the recursive component from overflowing the stack. */
export const MAX_PAGE_DEPTH = 25;
/** The branch down to the comment that a page is opened at, or that its reader has written, may go this deep. */
export const MAX_PATH_DEPTH = 2 * MAX_PAGE_DEPTH;
export const MAX_PAGE_COMMENTS = 500;
export const MAX_SHOW_ALL_COMMENTS = 5_000;
/**
 * A page ends early once its comments' source and HTML reach this size. `?show=all` raises it in proportion to its
 * comments.
 */
export const MAX_PAGE_TEXT_BYTES = 2_000_000;
/** An open page grows as its reader loads more replies. Beyond this size it is no longer updated in place. */
export const MAX_COMMENTS_ON_OPEN_PAGE = MAX_SHOW_ALL_COMMENTS + MAX_PAGE_COMMENTS;
/** The limit for one request to `/fragments/comments`. */
export const MAX_COMMENTS_PER_FETCH = 100;
export const LIST_PAGE_SIZE = 25;

/** Room for the longest post in four-byte characters, twice over. */
export const MAX_FORM_BYTES = 4 * 1024 * 1024;

/** The limits for an uploaded image. The pixels of an animation's frames are added up. */
export const MAX_IMAGE_BYTES = 10 * 1024 * 1024;
/** Cameras that are sold as 50 megapixels have a little more, such as 8160 × 6144 or 8256 × 6192. */
export const MAX_IMAGE_PIXELS = 52_000_000;
export const MAX_IMAGES_PER_TEXT = 50;
export const MAX_DESCRIPTION_LENGTH = 1_000;

export const MAX_BIO_LENGTH = 300;
export const MAX_URL_LENGTH = 300;
export const MAX_TAG_LENGTH = 40;
export const MAX_TAGS_PER_POST = 10;
export const MAX_IMPORTED_TAGS_PER_POST = 100;
export const MAX_PINNED_POSTS = 10;
export const MAX_SAVED_COMMENTS = 2_000;
export const MAX_MUTED_MEMBERS = 500;
