import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { LogList } from '@/components/moderation/log-list';
import { Pager } from '@/components/ui/pager';
import { Problem } from '@/components/ui/problem';
import type { QueryProps } from '@/components/ui/route';
import { isAdmin } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryPage } from '@/lib/core/urls/url';
import { loadLog } from '@/lib/moderation/read-log';

export const generateMetadata = privatePage(() => t('Moderation log'));

export default async function LogPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, query] = [await viewerOrLogin(), await searchParams];
  const log = await loadLog(viewer, queryPage(query));
  if (!log.ok) return <Problem refusal={log} />;
  return (
    <AdminPage viewer={viewer} section="Log" title={t('Moderation log')} query={query}>
      <LogList entries={log.value.items} canErase={isAdmin(viewer)} />
      {log.value.items.length === 0 && (
        <p className="empty">
          {t('Nothing yet. Each delete, move, lock and ban is listed here, where it can be undone.')}
        </p>
      )}
      <Pager of={log.value} path={paths.adminLog()} />
    </AdminPage>
  );
}
