import { insertFlag } from '@/db/flags';
import { requireMember, type Actor } from '../accounts/viewer';
import { readableCommentToChange } from '../comments/find';
import { canJudgeComment } from '../comments/permissions';
import { mailModerators } from '../mail/notify';
import { perMinute, spend } from '../rate-limit';
import { loadSettings } from '../site/settings';
import { refuse, writeConcurrently, type Result } from '../use-case';
import { checkedReason } from './record';

/** Puts a comment in the moderators' queue. It stays visible until one of them decides. */
export function flagComment(actor: Actor, id: number, typedReason: string): Promise<Result> {
  return writeConcurrently(async (tx) => {
    requireMember(actor);
    const { comment } = await readableCommentToChange(tx, actor, id);
    if (!canJudgeComment(actor, comment)) refuse('forbidden', 'You can flag only other people’s visible comments.');
    const reason = checkedReason(typedReason, { optional: false });
    await spend(tx, perMinute(actor.id, (await loadSettings(tx)).commentsPerMinute, 'flag'));
    if (await insertFlag(tx, { commentId: id, memberId: actor.id, reason, createdAt: Date.now() }))
      await mailModerators(tx);
  });
}
