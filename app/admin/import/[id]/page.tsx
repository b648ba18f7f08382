import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { JobReport } from '@/components/transfer/job-report';
import { RerunForm } from '@/components/transfer/rerun-form';
import { Problem } from '@/components/ui/problem';
import { idOf, type IdProps } from '@/components/ui/route';
import { loadJob } from '@/lib/transfer/uploads/job';
import { t } from '@/lib/core/language/translate';

export const generateMetadata = privatePage(() => t('Import', { $context: 'noun' }));

export default async function UploadPage(props: IdProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const job = await loadJob(viewer, await idOf(props));
  if (!job.ok) return <Problem refusal={job} />;
  return (
    <AdminPage viewer={viewer} section="Import" title={job.value.fileName}>
      <JobReport job={job.value} />
      <RerunForm job={job.value} />
    </AdminPage>
  );
}
