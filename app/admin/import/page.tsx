import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { ImportList } from '@/components/transfer/import-list';
import { JobList } from '@/components/transfer/job-list';
import { UploadForm } from '@/components/transfer/upload-form';
import { Problem } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import type { QueryProps } from '@/components/ui/route';
import { loadJobs } from '@/lib/transfer/uploads/job';
import { loadImports } from '@/lib/transfer/import/history';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryPage, queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Import', { $context: 'noun' }));

export default async function ImportPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, query] = [await viewerOrLogin(), await searchParams];
  const jobs = await loadJobs(viewer);
  if (!jobs.ok) return <Problem refusal={jobs} />;
  const imports = await loadImports(viewer, queryPage(query));
  if (!imports.ok) return <Problem refusal={imports} />;
  return (
    <AdminPage viewer={viewer} section="Import" query={query}>
      <UploadForm errorName={queryText(query, 'fault')} />
      <p className="quiet">
        {rich(
          'After an import, you can <authors>give an imported author’s posts and comments to a member</authors>, such as your own to you. If your blog has a new URL, <move>move its threads</move>.',
          { authors: <a href={paths.adminAuthors()} />, move: <a href={paths.moveThreads()} /> },
        )}
      </p>
      {imports.value.items.length > 0 && <ImportList imports={imports.value} />}
      <h2>{t('Recent uploads')}</h2>
      <JobList jobs={jobs.value} />
    </AdminPage>
  );
}
