import { reader } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { isPostPinned } from '@/db/queries/posts/post-pins';
import { findPost, lockPost, type PostHead } from '@/db/queries/posts/posts';
import { tagsOfPost } from '@/db/queries/posts/tags';
import { isModerator, type Actor } from '../access/viewer';
import { t } from '../core/language/translate';
import { isDiscussed } from './hide-post';
import { loadSettings } from '../core/settings/settings';
import { refuse } from '../core/use-case';
import { canDeletePost, canFlagPost, whyClosed, whyPostNotEditable } from '../access/post-permissions';
import { canReadPost, canReadText, shownTo, textStatusOf, type TextStatus } from '../access/visibility';

export function noSuchPost(): string {
  return t('That post does not exist, or has been deleted.');
}

export async function postToChange(tx: Tx, actor: Actor, id: number): Promise<PostHead> {
  const post = await lockPost(tx, id);
  return post && canReadPost(actor, post) ? post : refuse('not-found', noSuchPost());
}

/** One post, for the pages that act on it. */
export interface PostDetails {
  id: number;
  title: string;
  isDraft: boolean;
  isLocked: boolean;
  isPinned: boolean;
  tags: string[];
  isOwn: boolean;
  commentCount: number;
  whyClosed?: string;
  whyNoEdit?: string;
  canDelete: boolean;
  canFlag: boolean;
  textStatus: TextStatus;
  isDiscussed: boolean;
  canModerate: boolean;
  /** Only for someone who may edit it. */
  source?: { body: string; html: string; isHtml: boolean; revision: number };
}

export async function loadPostDetails(actor: Actor, id: number): Promise<PostDetails | undefined> {
  const stored = await findPost(reader(), id);
  if (!stored || !canReadPost(actor, stored)) return undefined;
  const post = shownTo(actor, stored);
  const canDelete = canDeletePost(actor, post);
  const { title, body, html, format, revision, commentCount } = post;
  const whyNoEdit = whyPostNotEditable(actor, post);
  return {
    whyNoEdit,
    id,
    title,
    commentCount,
    isDraft: post.status === 'draft',
    isLocked: post.lockedAt !== null,
    isPinned: await isPostPinned(reader(), id),
    tags: canReadText(actor, stored) ? await tagsOfPost(reader(), id) : [],
    isOwn: post.authorId === actor?.id,
    whyClosed: whyClosed(actor, post, await loadSettings()),
    canDelete,
    canFlag: canFlagPost(actor, post),
    textStatus: textStatusOf(post),
    // This query may scan the whole thread, so it runs only for someone who can delete the post.
    isDiscussed: canDelete && (await isDiscussed(reader(), stored)),
    canModerate: isModerator(actor),
    source: whyNoEdit ? undefined : { body, html, isHtml: format === 'html', revision },
  };
}
