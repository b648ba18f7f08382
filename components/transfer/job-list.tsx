import type { ReactNode } from 'react';
import type { Job } from '@/lib/transfer/uploads/job';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { Time } from '../ui/time';

function outcomeOf({ run, options, isUndone }: Job): string {
  if (isUndone) return t('undone', { $context: 'status of an import' });
  if (run.phase === 'running') return t('running', { $context: 'status of an import' });
  if (run.phase === 'failed') return t('failed', { $context: 'status of an import' });
  return options.dryRun
    ? t('dry run, not imported')
    : t('added {count, plural, one {# comment} other {# comments}}', { count: run.summary.added });
}

export function JobList({ jobs }: { jobs: Job[] }): ReactNode {
  if (jobs.length === 0)
    return <p className="empty">{t('None yet. Start with a dry run, which shows what would happen.')}</p>;
  return jobs.map((job) => (
    <article key={job.id} className="card">
      <p>
        <a href={paths.importJob(job.id)} dir="auto">
          {job.fileName}
        </a>
      </p>
      <p className="meta">
        <Time at={job.createdAt} />
        <span>{outcomeOf(job)}</span>
      </p>
    </article>
  ));
}
