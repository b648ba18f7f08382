import type { ReactNode } from 'react';
import { isModerator, type Viewer } from '@/lib/accounts/viewer';
import { badgeCount } from '@/lib/count';
import { countWaiting } from '@/lib/moderation/review';
import { unreadCount } from '@/lib/notices/inbox';

/** The masthead's badge counts, keyed by slot name. */
export async function badgesOf(viewer: Viewer): Promise<Record<'unread' | 'waiting', ReactNode>> {
  return {
    unread: <Badge number={await unreadCount(viewer)} meaning="unread" />,
    waiting: isModerator(viewer) && <Badge number={await countWaiting(viewer)} meaning="waiting" />,
  };
}

function Badge({ number, meaning }: { number: number; meaning: string }): ReactNode {
  if (number === 0) return null;
  return (
    <span className="badge">
      {badgeCount(number)}
      <span className="unseen"> {meaning}</span>
    </span>
  );
}
