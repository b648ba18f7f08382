/** A batch ends at this many comments or characters, so that a member's reply never waits long behind it. */
export const BATCH_ROWS = 500;
export const BATCH_LENGTH = 500_000;
