// The names that the editor offers after an @.
import { postIdOfComment } from '@/db/queries/comments/comments';
import { engine, reader } from '@/db/engine/connection';
import { findMember } from '@/db/queries/accounts/members';
import { commentersNamed, membersNamed } from '@/db/queries/accounts/mentionable';
import { findPostHead } from '@/db/queries/posts/posts';
import { nameKey } from '../access/identity';
import { hasRole, isGuest, type Actor } from '../access/viewer';
import { MAX_NAME_LENGTH } from '../core/limits';
import { canReadPost, canReadText } from '../access/visibility';

const MAX_SUGGESTIONS = 6;

/** The thread that is being written in, by its post or by one of its comments. */
interface Thread {
  postId?: number;
  commentId?: number;
}

/** Suggests the thread's participants first. A member who has typed a letter also gets other members' names. */
export async function mentionableNames(actor: Actor, typed: string, thread: Thread): Promise<string[]> {
  const start = nameKey(typed.slice(0, 2 * MAX_NAME_LENGTH));
  const seesAll = start !== '' && hasRole(actor, 'member') && !isGuest(actor);
  const others = seesAll ? await membersNamed(engine().background, start, MAX_SUGGESTIONS + 1) : [];
  const names = [...(await peopleIn(actor, thread, start)), ...others].map(({ name }) => name);
  return [...new Set(names)].filter((name) => name !== actor?.name).slice(0, MAX_SUGGESTIONS);
}

async function peopleIn(actor: Actor, { postId, commentId }: Thread, start: string): Promise<{ name: string }[]> {
  const id = postId ?? (commentId && (await postIdOfComment(reader(), commentId)));
  const post = id ? await findPostHead(reader(), id) : undefined;
  if (!post || !canReadPost(actor, post)) return [];
  const author = canReadText(actor, post) ? await findMember(reader(), post.authorId ?? 0) : undefined;
  const commenters = await commentersNamed(engine().background, post.id, start, MAX_SUGGESTIONS + 1);
  return author && ` ${author.nameKey}`.includes(` ${start}`) ? [author, ...commenters] : commenters;
}
