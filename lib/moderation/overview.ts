import { commentsPerPeriod, countVisibleComments } from '@/db/activity';
import { countComments } from '@/db/comment-list';
import { reader } from '@/db/connection';
import { listEntries, type ListedEntry } from '@/db/log';
import { countMembers } from '@/db/members';
import { countPublishedPosts } from '@/db/post-list';
import { audienceOf, requireModerator, type Actor } from '../accounts/viewer';
import { paged, type Paged } from '../paging';
import { DAY } from '../time';
import { attempt, type Result } from '../use-case';
import { countWaiting } from './review';

export type { ListedEntry };

const DAYS_CHARTED = 30;

export interface Overview {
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
    const pending = await countComments(db, { audience: audienceOf(actor), status: 'pending' });
    return {
      pending,
      flagged: (await countWaiting(actor)) - pending,
      posts: await countPublishedPosts(db),
      comments: await countVisibleComments(db),
      members: await countMembers(db),
      days: Array.from({ length: DAYS_CHARTED }, (_, day) => ({
        start: first + day * DAY,
        comments: perDay.get(day) ?? 0,
      })),
    };
  });
}

export function loadLog(actor: Actor, page: number): Promise<Result<Paged<ListedEntry>>> {
  return attempt(async () => {
    requireModerator(actor);
    return paged(page, (slice) => listEntries(reader(), audienceOf(actor), slice));
  });
}
