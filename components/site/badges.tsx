import type { ReactNode } from 'react';
import { isModerator, type Viewer } from '@/lib/access/viewer';
import { badgeCount } from '@/lib/core/count';
import { t } from '@/lib/core/language/translate';
import { countWaiting } from '@/lib/moderation/review';
import { unreadCount } from '@/lib/accounts/inbox';

/** The masthead's badge counts, keyed by slot name. */
export async function badgesOf(viewer: Viewer): Promise<Record<'unread' | 'waiting', ReactNode>> {
  return {
    unread: <Badge number={await unreadCount(viewer)} meaning={unread} />,
    waiting: isModerator(viewer) && <Badge number={await countWaiting(viewer)} meaning={waiting} />,
  };
}

function unread(count: number): string {
  return t('{count, plural, one {unread} other {unread}}', { count, $context: 'read aloud after a number of notices' });
}

function waiting(count: number): string {
  return t('{count, plural, one {waiting} other {waiting}}', {
    count,
    $context: 'read aloud after a number of things to review',
  });
}

function Badge({ number, meaning }: { number: number; meaning: (count: number) => string }): ReactNode {
  if (number === 0) return null;
  return (
    <span className="badge">
      {badgeCount(number)}
      <span className="unseen"> {meaning(number)}</span>
    </span>
  );
}
