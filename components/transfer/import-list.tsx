import type { ReactNode } from 'react';
import { postsAndComments } from '@/lib/core/count';
import type { PastImport } from '@/lib/transfer/import/history';
import { t } from '@/lib/core/language/translate';
import type { Paged } from '@/lib/core/paging';
import { paths } from '@/lib/core/urls/paths';
import { Pager } from '../ui/pager';
import { rich } from '../ui/rich';
import { Time } from '../ui/time';

export function ImportList({ imports }: { imports: Paged<PastImport> }): ReactNode {
  return (
    <>
      <h2>{t('Past imports')}</h2>
      {imports.items.map((past) => (
        <ImportCard key={past.id} past={past}>
          {past.status !== 'undone' && <a href={paths.undoImport(past.id)}>{t('Undo…')}</a>}
        </ImportCard>
      ))}
      <Pager of={imports} path={paths.adminImport()} />
    </>
  );
}

function statusName(status: Exclude<PastImport['status'], 'standing'>): string {
  return {
    unfinished: t('unfinished', { $context: 'status of an import' }),
    undoing: t('partly undone', { $context: 'status of an import' }),
    undone: t('undone', { $context: 'status of an import' }),
  }[status];
}

export function ImportCard({ past, children }: { past: PastImport; children?: ReactNode }): ReactNode {
  const { fileName, format, postCount, commentCount, createdAt, status } = past;
  return (
    <article className="card">
      <p>
        <bdi className="url">{fileName ?? t('Imported by an earlier release')}</bdi>:{' '}
        {rich('{postsAndComments} in the {format} format', {
          postsAndComments: postsAndComments(postCount, commentCount),
          format: <span translate="no">{format}</span>,
        })}
      </p>
      <p className="meta">
        {createdAt !== null && <Time at={createdAt} />}
        {status !== 'standing' && <span className="tag">{statusName(status)}</span>}
        {children}
      </p>
      {status === 'unfinished' && (
        <p className="quiet">{t('Unless it is still running, import the same file again to continue it.')}</p>
      )}
    </article>
  );
}
