// Muting a member folds their posts and comments, and stops the notices that they cause. They are not told.
import { reader } from '@/db/engine/connection';
import type { Tx } from '@/db/engine/engine';
import { findMember } from '@/db/queries/accounts/members';
import { idsMutedBy, listMutedBy, setMuted } from '@/db/queries/accounts/muted-members';
import { readableCommentToChange } from '../comments/find';
import { t } from '../core/language/translate';
import { MAX_MUTED_MEMBERS } from '../core/limits';
import { attempt, refuse, writeConcurrently, type Result } from '../core/use-case';
import { memberAsPerson, type Person } from '../access/person';
import { requireFullAccount, type Actor, type Viewer } from '../access/viewer';
import { lockOwnAccount } from '../access/lock-account';

/** A member, or the author of a comment. */
export type MuteTarget = { memberId: number } | { commentId: number };

export function muteMember(actor: Actor, target: MuteTarget, muted: boolean): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireFullAccount(actor);
    const id = await memberIdOf(tx, actor, target);
    await lockOwnAccount(tx, actor);
    if (!(await findMember(tx, id))) refuse('not-found', t('That member does not exist, or has left.'));
    if (id === actor.id) refuse('invalid', t('You cannot mute yourself.'));
    await setMuted(tx, actor.id, id, muted);
    if (muted && (await idsMutedBy(tx, actor.id)).length > MAX_MUTED_MEMBERS)
      refuse(
        'conflict',
        t('The limit is {max, plural, one {# muted member} other {# muted members}}. Unmute one first.', {
          max: MAX_MUTED_MEMBERS,
        }),
      );
  });
}

async function memberIdOf(tx: Tx, actor: Viewer, target: MuteTarget): Promise<number> {
  if ('memberId' in target) return target.memberId;
  return (await readableCommentToChange(tx, actor, target.commentId)).comment.authorId ?? 0;
}

export function loadMutedMembers(actor: Actor): Promise<Result<Person[]>> {
  return attempt(async () => {
    requireFullAccount(actor);
    return Promise.all((await listMutedBy(reader(), actor.id)).map(memberAsPerson));
  });
}
