import type { ReactNode } from 'react';
import type { BackupState } from '@/lib/backup/status';
import { count } from '@/lib/count';
import { byteSize } from '@/lib/language/format';
import { Time } from '../ui/time';

export function BackupStatus({ state }: { state: BackupState }): ReactNode {
  const { isPossible, schedule, backups, failure, isOverdue } = state;
  const [latest] = backups;
  if (!isPossible) return <p className="aside">This site is on PostgreSQL, so its backups are made with pg_dump.</p>;
  if (!schedule) return <p className="aside">The server makes no backups, because THICKET_BACKUPS_KEPT is 0.</p>;
  return (
    <>
      {failure ? (
        <p className="error" role="alert">
          The last try, <Time at={failure.failedAt} />, made no backup. {failure.cause}
        </p>
      ) : (
        isOverdue && (
          <p className="error" role="alert">
            A backup is overdue. If the server has been running, its log says why.
          </p>
        )
      )}
      <p>
        {latest ? (
          <>
            The last backup was made and checked <Time at={latest.madeAt} /> ({byteSize(latest.bytes)}).
          </>
        ) : (
          `There is no backup yet.${failure ? '' : ' The first is begun within a minute.'}`
        )}{' '}
        The server makes one every {schedule.hours === 24 ? 'day' : count(schedule.hours, 'hour')}, and keeps the last{' '}
        {schedule.kept}.
      </p>
    </>
  );
}
