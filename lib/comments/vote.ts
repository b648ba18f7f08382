import { setVote, type Vote } from '@/db/queries/comments/votes';
import { requireNonGuest, type Actor } from '../access/viewer';
import { t } from '../core/language/translate';
import { perMinute, consume } from '../core/rate-limit';
import { loadSettings } from '../core/settings/settings';
import { refuse, writeConcurrently, type Result } from '../core/use-case';
import { readableCommentToChange } from './find';
import { canJudgeComment } from '../access/comment-permissions';

export type { Vote };

const VOTES_PER_COMMENT_ALLOWED = 12;

/** Sets the member's one vote on a comment, and returns the new score. */
export function vote(actor: Actor, id: number, value: Vote): Promise<Result<number>> {
  return writeConcurrently(async (tx) => {
    requireNonGuest(actor, t('Guests cannot vote. Sign up first.'));
    const { comment } = await readableCommentToChange(tx, actor, id);
    if (!canJudgeComment(actor, comment))
      refuse('forbidden', t('You can vote only on other people’s visible comments.'));
    const settings = await loadSettings(tx);
    if (value === -1 && !settings.downVotes) refuse('forbidden', t('Down votes are switched off on this site.'));
    const max = settings.commentsPerMinute * VOTES_PER_COMMENT_ALLOWED;
    const limit = t('The limit is {max, plural, one {# vote} other {# votes}} a minute.', { max });
    await consume(tx, perMinute(actor.id, max, 'vote', limit));
    return setVote(tx, comment, actor.id, value);
  });
}
