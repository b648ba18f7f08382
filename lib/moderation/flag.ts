// A flag puts something in the moderators' queue. It stays visible until one of them decides.
import type { Tx } from '@/db/engine/engine';
import { insertFlag, openFlagsOf, type Flagged } from '@/db/queries/moderation/flags';
import { requireNonGuest, type Actor, type Viewer } from '../access/viewer';
import { readableCommentToChange } from '../comments/find';
import { canJudgeComment } from '../access/comment-permissions';
import { t } from '../core/language/translate';
import { postToChange } from '../posts/find';
import { canFlagPost } from '../access/post-permissions';
import { consume } from '../core/rate-limits/consume';
import { refuse, writeConcurrently, type Result } from '../core/use-case';
import { checkedReason } from '../moderation-log/record';
import { rateLimits } from '../core/rate-limits/table';
import { raise } from '../notify/events';

interface FlagOutcome {
  /** False if a moderator has dismissed this member's flag, and the text is still the same. */
  isQueued: boolean;
}

export function flagComment(actor: Actor, id: number, reason: string): Promise<Result<FlagOutcome>> {
  return writeConcurrently(async (tx) => {
    requireNonGuest(actor, t('Guests cannot flag. Sign up first.'));
    const { comment } = await readableCommentToChange(tx, actor, id);
    if (!canJudgeComment(actor, comment)) refuse('forbidden', t('You can flag only other people’s visible comments.'));
    return addFlag(tx, actor, 'comment', id, reason);
  });
}

export function flagPost(actor: Actor, id: number, reason: string): Promise<Result<FlagOutcome>> {
  return writeConcurrently(async (tx) => {
    requireNonGuest(actor, t('Guests cannot flag. Sign up first.'));
    if (!canFlagPost(actor, await postToChange(tx, actor, id))) {
      refuse('forbidden', t('You can flag only other people’s visible posts.'));
    }
    return addFlag(tx, actor, 'post', id, reason);
  });
}

async function addFlag(tx: Tx, actor: Viewer, kind: Flagged, id: number, typedReason: string): Promise<FlagOutcome> {
  const reason = checkedReason(typedReason, { optional: false });
  await consume(tx, rateLimits.flag(actor.id));
  if (!(await insertFlag(tx, kind, [id, actor.id], reason)))
    return { isQueued: (await openFlagsOf(tx, kind, [id])).length > 0 };
  await raise(tx, { type: 'flagged', kind, id });
  return { isQueued: true };
}
