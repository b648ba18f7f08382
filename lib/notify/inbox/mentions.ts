import type { Tx } from '@/db/engine/engine';
import { followsOf } from '@/db/queries/notify/follows';
import { insertNotices } from '@/db/queries/notify/notices';
import { findPost } from '@/db/queries/posts/posts';
import { mailPost } from '../mail/notices';
import { withoutElements } from '@/lib/text/html/plain-text';
import { isTextPublic } from '@/lib/access/visibility';

const MAX_NOTIFIED = 10;
/** Only the renderer can give a link this class. */
const MENTION = /<a href="[^"]*?(\d+)" class="mention">/g;

/** The members that a text mentions outside quotations. */
export function mentionedIds(html: string): number[] {
  if (!html.includes('class="mention"')) return [];
  const ids = Array.from(withoutElements(html, 'blockquote').matchAll(MENTION), ([, id]) => Number(id));
  return [...new Set(ids)].slice(0, MAX_NOTIFIED);
}

/** Notifies each member that a post mentions, once, if its text is public. */
export async function announcePostMentions(tx: Tx, postId: number): Promise<void> {
  const post = await findPost(tx, postId);
  const mentioned = post && isTextPublic(post) ? mentionedIds(post.html) : [];
  if (!post || mentioned.length === 0) return;
  const muted = (await followsOf(tx, postId, [])).flatMap(([memberId, , mode]) => (mode === 'mute' ? memberId : []));
  const others = mentioned.filter((id) => id !== post.authorId && !muted.includes(id));
  await mailPost(tx, await insertNotices(tx, others, { kind: 'mention', postId }), 'mention', post);
}
