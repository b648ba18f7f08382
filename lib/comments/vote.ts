import { setVote, type Vote } from '@/db/queries/comments/votes';
import { requireNonGuest, type Actor } from '../access/viewer';
import { t } from '../core/language/translate';
import { consume } from '../core/rate-limits/consume';
import { loadSettings } from '../core/settings/settings';
import { refuse, writeConcurrently, type Result } from '../core/use-case';
import { readableCommentToChange } from './find';
import { canJudgeComment } from '../access/comment-permissions';
import { rateLimits } from '../core/rate-limits/table';

export type { Vote };

/** Sets the member's one vote on a comment, and returns the new score. */
export function vote(actor: Actor, id: number, value: Vote): Promise<Result<number>> {
  return writeConcurrently(async (tx) => {
    requireNonGuest(actor, t('Guests cannot vote. Sign up first.'));
    const { comment } = await readableCommentToChange(tx, actor, id);
    if (!canJudgeComment(actor, comment))
      refuse('forbidden', t('You can vote only on other people’s visible comments.'));
    const settings = await loadSettings(tx);
    if (value === -1 && !settings.downVotes) refuse('forbidden', t('Down votes are switched off on this site.'));
    await consume(tx, rateLimits.vote(actor.id));
    return setVote(tx, comment, actor.id, value);
  });
}
