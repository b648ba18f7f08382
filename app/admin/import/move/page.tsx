import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { MoveForm, MovePreview } from '@/components/transfer/move-threads';
import { Forbidden } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { isAdmin } from '@/lib/access/viewer';
import { moveThreads } from '@/lib/embed/move-threads';
import { t } from '@/lib/core/language/translate';
import { queryText } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Move threads'));

export default async function MoveThreadsPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, query] = [await viewerOrLogin(), await searchParams];
  if (!isAdmin(viewer)) return <Forbidden message={t('Only admins can move threads.')} />;
  const move = { from: queryText(query, 'from'), to: queryText(query, 'to') };
  const preview = move.from || move.to ? await moveThreads(viewer, { ...move, dryRun: true }) : undefined;
  return (
    <AdminPage viewer={viewer} section="Import" title={t('Move threads')} query={query}>
      <p>{t('When your blog gets a new domain or folder, its threads can follow. You will see what changes first.')}</p>
      <MoveForm move={move} error={preview?.ok === false ? preview.message : undefined} />
      {preview?.ok && <MovePreview move={move} moved={preview.value} />}
    </AdminPage>
  );
}
