import type { PostHead } from '@/db/queries/posts/posts';
import { hasRole, isAdmin, isAuthor, isGuest, isModerator, type Actor } from './viewer';
import { t } from '../core/language/translate';
import type { Settings } from '../core/settings/settings';
import { DAY } from '../core/runtime/time';
import { isTextPublic, textStatusOf, type TextState } from './visibility';

type Post = Pick<PostHead, 'status' | 'authorId'>;

export function whyNoPosts(actor: Actor, { postingRole }: Settings): string | undefined {
  if (actor?.ban) return actor.ban;
  if (isGuest(actor)) return t('Guests cannot write posts. Sign up first.');
  if (hasRole(actor, postingRole)) return undefined;
  return {
    member: t('Only members can write posts here.'),
    moderator: t('Only moderators can write posts here.'),
    admin: t('Only admins can write posts here.'),
  }[postingRole];
}

/**
 * Only its author can edit a post. Admins can edit a post whose author has no account (an import or an article), and
 * can replace an article's deleted title.
 */
export function whyPostNotEditable(
  actor: Actor,
  post: Post & TextState & Pick<PostHead, 'lockedAt' | 'urlKey'>,
): string | undefined {
  if (textStatusOf(post) === 'deleted' && post.urlKey === null) return t('This post has been deleted.');
  const isTheirs = isAuthor(actor, post) || (post.authorId === null && isAdmin(actor));
  if (!hasRole(actor, 'member') || !isTheirs) return t('Only its author can edit a post.');
  // In a locked thread, an edit could turn the post into a draft and so hide it from moderators.
  return post.lockedAt !== null && !isModerator(actor) ? t('This thread is locked.') : undefined;
}

export function canFlagPost(actor: Actor, post: Post & TextState): boolean {
  return hasRole(actor, 'member') && !isGuest(actor) && !isAuthor(actor, post) && isTextPublic(post);
}

export function canDeletePost(actor: Actor, post: Post): boolean {
  return hasRole(actor, 'member') && (isAuthor(actor, post) || isModerator(actor));
}

/** Returns the reason why this person cannot comment, or undefined if they can. Locks do not stop moderators. */
export function whyClosed(
  actor: Actor,
  post: Pick<PostHead, 'status' | 'lockedAt' | 'createdAt'>,
  settings: Settings,
): string | undefined {
  if (actor?.ban) return actor.ban;
  if (post.status === 'draft') return t('A draft takes no comments until it is published.');
  if (post.status === 'pending') return t('This post takes comments once it is approved.');
  return isModerator(actor) ? undefined : whyClosedToMembers(post, settings);
}

export function whyClosedToMembers(
  post: Pick<PostHead, 'lockedAt' | 'createdAt'>,
  { closeAfterDays }: Settings,
): string | undefined {
  if (post.lockedAt !== null) return t('This thread is locked.');
  const isOld = closeAfterDays > 0 && Date.now() > post.createdAt + closeAfterDays * DAY;
  return isOld
    ? t('This thread is closed: threads here close after {days, plural, one {# day} other {# days}}.', {
        days: closeAfterDays,
      })
    : undefined;
}
