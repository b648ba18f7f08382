import { settleFlags } from '@/db/flags';
import { requireModerator, type Actor } from '../accounts/viewer';
import { commentToChange } from '../comments/find';
import { refuse, write, type Result } from '../use-case';
import { recordStatusChange, STANDING } from './record';

export const VERDICTS = ['approve', 'spam', 'delete'] as const;
export type Verdict = (typeof VERDICTS)[number];

const MOST_AT_ONCE = 500;
const OUTCOMES = { approve: 'visible', spam: 'spam', delete: 'deleted' } as const;

/** Decides on comments as one action. Approving also dismisses their flags. Returns how many changed status. */
export function judgeComments(actor: Actor, ids: number[], verdict: Verdict, reason?: string): Promise<Result<number>> {
  return write(async (tx) => {
    requireModerator(actor);
    if (ids.length === 0) refuse('invalid', 'Tick at least one comment.');
    if (ids.length > MOST_AT_ONCE) refuse('invalid', `The limit is ${MOST_AT_ONCE} comments at once.`);
    const postIds = new Set<number>();
    for (const id of ids) postIds.add((await commentToChange(tx, actor, id)).post.id);

    return recordStatusChange(tx, actor, verdict, {
      which: { ids, statuses: verdict === 'approve' ? ['pending'] : STANDING },
      to: OUTCOMES[verdict],
      about: {
        postId: postIds.size === 1 ? [...postIds][0] : null,
        commentId: ids.length === 1 ? ids[0] : null,
        reason,
        details: verdict === 'approve' ? { flags: await settleFlags(tx, ids) } : {},
      },
    });
  });
}
