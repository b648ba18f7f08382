import { reader } from '@/db/connection';
import type { Tx } from '@/db/engine';
import { findPost, lockPost, type PostHead } from '@/db/posts';
import { isModerator, type Actor } from '../accounts/viewer';
import { loadSettings } from '../site/settings';
import { refuse } from '../use-case';
import { canDeletePost, canReadPost, whyClosed, whyPostNotEditable } from './permissions';

export const NO_SUCH_POST = 'That post does not exist, or has been deleted.';

export async function postToChange(tx: Tx, actor: Actor, id: number): Promise<PostHead> {
  const post = await lockPost(tx, id);
  return post && canReadPost(actor, post) ? post : refuse('not-found', NO_SUCH_POST);
}

/** A post as the pages that act on it need it. */
export interface PostDetails {
  id: number;
  title: string;
  isDraft: boolean;
  isLocked: boolean;
  isOwn: boolean;
  commentCount: number;
  whyClosed?: string;
  whyNoEdit?: string;
  canDelete: boolean;
  canModerate: boolean;
  /** Only for someone who may edit it. */
  source?: { body: string; html: string; isHtml: boolean; revision: number };
}

export async function loadPostDetails(actor: Actor, id: number): Promise<PostDetails | undefined> {
  const post = await findPost(reader(), id);
  if (!post || !canReadPost(actor, post)) return undefined;
  const { title, body, html, format, revision, commentCount } = post;
  const whyNoEdit = whyPostNotEditable(actor, post);
  return {
    whyNoEdit,
    id,
    title,
    commentCount,
    isDraft: post.status === 'draft',
    isLocked: post.lockedAt !== null,
    isOwn: post.authorId === actor?.id,
    whyClosed: whyClosed(actor, post, await loadSettings()),
    canDelete: canDeletePost(actor, post),
    canModerate: isModerator(actor),
    source: whyNoEdit ? undefined : { body, html, isHtml: format === 'html', revision },
  };
}
