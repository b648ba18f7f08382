import { createHash } from 'node:crypto';
import type { CommentView } from '@/lib/thread/view';

/** 24 bits. Each character makes a page of 1,000 comments 750 bytes larger, and a collision only delays one change. */
const LENGTH = 4;

/** Hashes a comment's view without its replies, so that an update can leave out the comments that have not changed. */
export function digestOf(view: CommentView): string {
  const json = JSON.stringify({ ...view, replies: undefined });
  return createHash('sha1').update(json).digest('base64url').slice(0, LENGTH);
}
