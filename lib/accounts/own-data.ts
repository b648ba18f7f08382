import { reader } from '@/db/connection';
import { eraseComments, eraseMember, erasePost, erasePostText, selectIds } from '@/db/erase';
import { findMember } from '@/db/members';
import { commentsBy, flagsBy, postsBy, revisionsBy, votesBy } from '@/db/own-data';
import { updatePost } from '@/db/posts';
import { touchSite } from '@/db/versions';
import { erasing } from '../moderation/erase';
import { keepingAnAdmin } from '../moderation/members';
import { changeStatusUnder, record, STANDING } from '../moderation/record';
import { attempt, type Result } from '../use-case';
import { confirmPassword } from './change-account';
import { requireSignedIn, type Actor } from './viewer';

const iso = (time: number | null | undefined): string | null => (time ? new Date(time).toISOString() : null);

/** All that the member wrote and that has not been erased, as a value for JSON. */
export function collectOwnData(actor: Actor): Promise<Result<object>> {
  return attempt(async () => {
    requireSignedIn(actor);
    const db = reader();
    const earlier = new Map<number, object[]>();
    for (const { commentId, body, writtenAt } of await revisionsBy(db, actor.id)) {
      earlier.set(commentId, [...(earlier.get(commentId) ?? []), { writtenAt: iso(writtenAt), body }]);
    }
    const email = (await findMember(db, actor.id))?.email;
    return {
      member: { id: actor.id, name: actor.name, email, role: actor.role, createdAt: iso(actor.createdAt) },
      posts: (await postsBy(db, actor.id)).map(({ id, title, body, status, createdAt, editedAt }) => ({
        ...{ id, status, title, body },
        ...{ createdAt: iso(createdAt), editedAt: iso(editedAt) },
      })),
      comments: (await commentsBy(db, actor.id)).map(({ id, postId, parentId, status, body, createdAt, editedAt }) => ({
        ...{ id, postId, parentId, status, body },
        ...{ createdAt: iso(createdAt), editedAt: iso(editedAt), earlier: earlier.get(id) ?? [] },
      })),
      votes: (await votesBy(db, actor.id)).map(({ commentId, value }) => ({ commentId, value })),
      flags: (await flagsBy(db, actor.id)).map(({ commentId, reason }) => ({ commentId, reason })),
    };
  });
}

/** Erases the account and its words at once. Placeholders stay where other people replied. */
export async function deleteAccount(actor: Actor, password: string, address: string): Promise<Result> {
  const confirmed = await attempt(async () => {
    requireSignedIn(actor);
    await confirmPassword(actor, password, address);
    return actor;
  });
  if (!confirmed.ok) return confirmed;
  const member = confirmed.value;

  return erasing(async (tx) => {
    await keepingAnAdmin(tx, () => eraseMember(tx, member.id));
    const own = { authorId: member.id };
    const entry = await record(tx, member, 'erase', {
      memberId: member.id,
      reason: 'The member deleted their account',
    });
    await changeStatusUnder(tx, entry, { ...own, statuses: STANDING }, 'deleted');
    await eraseComments(tx, await selectIds(tx, own));

    for (const post of await postsBy(tx, member.id)) {
      if (post.status !== 'draft' && post.commentCount > 0) {
        await erasePostText(tx, post.id);
      } else {
        await updatePost(tx, post.id, { status: 'deleted' });
        await erasePost(tx, post.id);
      }
    }
    await touchSite(tx);
  });
}
