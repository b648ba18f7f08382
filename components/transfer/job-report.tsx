import type { ReactNode } from 'react';
import { INTERRUPTED, type Job, type Run } from '@/lib/transfer/uploads/job';
import { describeProgress, describeSummary } from '@/lib/transfer/import-summary';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { Examples } from './examples';
import { Alert } from '../ui/alert';

export function JobReport({ job: { run, options, isUndone } }: { job: Job }): ReactNode {
  if (isUndone) return <p className="notice">{t('This import has been undone.')}</p>;
  if (run.phase === 'done') return <Outcome run={run} isDryRun={Boolean(options.dryRun)} />;
  if (run.phase === 'failed') {
    return (
      <Alert>
        {run.message === INTERRUPTED ? (
          t('The import was interrupted. What it had added is sound: run it again to finish.')
        ) : (
          <span lang="en" dir="ltr">
            {run.message}
          </span>
        )}
      </Alert>
    );
  }
  const { progress } = run;
  return (
    <>
      <meta httpEquiv="refresh" content="2" />
      <p role="status">
        <label>
          {progress ? describeProgress(progress) : t('Starting…')}
          <br />
          <progress value={progress?.done} max={progress?.total} />
        </label>
      </p>
      <p className="quiet">{t('This page reloads by itself. The work goes on if you leave it.')}</p>
    </>
  );
}

/** The importer's own report and warnings are in English. */
function Outcome({ run, isDryRun }: { run: Extract<Run, { phase: 'done' }>; isDryRun: boolean }): ReactNode {
  const { summary, postCount } = run;
  const { posts, warnings, examples = [], importId } = summary;
  return (
    <>
      <p className="notice" role="status">
        <b>{isDryRun ? t('Dry run: nothing was changed.') : t('Import finished.')}</b>{' '}
        <span lang="en" dir="ltr">
          {describeSummary(summary, isDryRun).join(' ')}
        </span>
      </p>
      {importId && (
        <p>
          <a href={paths.undoImport(importId)}>{t('Undo this import…')}</a>
        </p>
      )}
      {warnings.length > 0 && (
        <>
          <h2>{t('{count, plural, one {# warning} other {# warnings}}', { count: warnings.length })}</h2>
          <ul lang="en" dir="ltr">
            {warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </>
      )}
      {examples.length > 0 && <Examples examples={examples} />}
      <h2>{t('{posts, plural, one {# post} other {# posts}}', { posts: postCount })}</h2>
      <ul>
        {posts.map(({ title, path }, index) => (
          <li key={index}>
            <bdi>{path && !isDryRun ? <a href={path}>{title}</a> : title}</bdi>
          </li>
        ))}
        {postCount > posts.length && (
          <li className="quiet">
            {t('and {count, plural, one {# other} other {# others}}', {
              count: postCount - posts.length,
              $context: 'after a list of posts',
            })}
          </li>
        )}
      </ul>
    </>
  );
}
