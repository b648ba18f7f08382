import { commentsPerPeriod, countVisibleComments } from '@/db/queries/moderation/activity';
import { countComments } from '@/db/queries/comments/comment-list';
import { reader } from '@/db/engine/connection';
import { countMembers } from '@/db/queries/accounts/members';
import { countListedPosts } from '@/db/queries/posts/post-list';
import { countWaitingPosts } from '@/db/queries/posts/post-queue';
import { requireModerator, type Actor } from '../access/viewer';
import { DAY } from '../core/runtime/time';
import { attempt, type Result } from '../core/use-case';
import { audienceOf } from '../access/visibility';

const DAYS_CHARTED = 30;

export interface Overview {
  /** `pending` and `flagged` count both comments and posts. */
  pending: number;
  flagged: number;
  posts: number;
  comments: number;
  members: number;
  /** Visible comments on each day, in UTC, ending today. */
  days: { start: number; comments: number }[];
}

export function loadOverview(actor: Actor): Promise<Result<Overview>> {
  return attempt(async () => {
    requireModerator(actor);
    const db = reader();
    const first = (Math.floor(Date.now() / DAY) - DAYS_CHARTED + 1) * DAY;
    const perDay = new Map(await commentsPerPeriod(db, first, DAY));
    const heldComments = await countComments(db, { audience: audienceOf(actor), status: 'pending' });
    const waitingComments = await countComments(db, { audience: audienceOf(actor), waiting: true });
    const waitingPosts = await countWaitingPosts(db);
    const pending = heldComments + waitingPosts.held;
    return {
      pending,
      flagged: waitingComments + waitingPosts.total - pending,
      posts: await countListedPosts(db),
      comments: await countVisibleComments(db),
      members: await countMembers(db),
      days: Array.from({ length: DAYS_CHARTED }, (_, day) => ({
        start: first + day * DAY,
        comments: perDay.get(day) ?? 0,
      })),
    };
  });
}
