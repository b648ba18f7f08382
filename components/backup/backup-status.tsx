import type { ReactNode } from 'react';
import type { BackupState } from '@/lib/transfer/backup/status';
import { byteSize } from '@/lib/core/language/format';
import { t } from '@/lib/core/language/translate';
import { Alert } from '../ui/alert';
import { rich } from '../ui/rich';
import { Time } from '../ui/time';

export function BackupStatus({ state }: { state: BackupState }): ReactNode {
  const { isPossible, schedule, backups, failure, isOverdue } = state;
  const [latest] = backups;
  if (!isPossible)
    return <p className="aside">{t('This site is on PostgreSQL, so its backups are made with pg_dump.')}</p>;
  if (!schedule) return <p className="aside">{t('The server makes no backups, because THICKET_BACKUPS_KEPT is 0.')}</p>;
  return (
    <>
      {failure ? (
        <Alert>
          {rich('The last try, {timeAgo}, made no backup.', { timeAgo: <Time at={failure.failedAt} /> })}{' '}
          <span lang="en" dir="ltr">
            {failure.cause}
          </span>
        </Alert>
      ) : (
        isOverdue && <Alert>{t('A backup is overdue. If the server has been running, its log says why.')}</Alert>
      )}
      <p>
        {latest
          ? rich('The last backup was made and checked {timeAgo} ({size}).', {
              timeAgo: <Time at={latest.madeAt} />,
              size: byteSize(latest.bytes),
            })
          : t('There is no backup yet.')}{' '}
        {!latest && !failure && `${t('The first is begun within a minute.')} `}
        {describeSchedule(schedule)}
      </p>
    </>
  );
}

function describeSchedule({ hours, kept }: { hours: number; kept: number }): string {
  return hours === 24
    ? t('The server makes one every day, and keeps the last {kept, plural, one {#} other {#}}.', { kept })
    : t(
        'The server makes one every {hours, plural, one {# hour} other {# hours}}, and keeps the last {kept, plural, one {#} other {#}}.',
        { hours, kept },
      );
}
