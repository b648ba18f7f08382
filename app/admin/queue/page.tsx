import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { ReviewList } from '@/components/moderation/review-list';
import { Pager } from '@/components/ui/pager';
import { Problem } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import type { QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryPage } from '@/lib/core/urls/url';
import { loadQueue } from '@/lib/moderation/review';

export const generateMetadata = privatePage(() => t('Queue'));

export default async function QueuePage({ searchParams }: QueryProps): Promise<ReactNode> {
  const [viewer, query] = [await viewerOrLogin(), await searchParams];
  const queue = await loadQueue(viewer, queryPage(query));
  if (!queue.ok) return <Problem refusal={queue} />;
  return (
    <AdminPage viewer={viewer} section="Queue" query={query}>
      {queue.value.items.length + queue.value.posts.length > 0 ? (
        <ReviewList items={queue.value.items} posts={queue.value.posts} />
      ) : (
        <p className="empty">
          {rich('Nothing is waiting here. To take back a decision, open <a>the log</a>.', {
            a: <a href={paths.adminLog()} />,
          })}
        </p>
      )}
      <Pager of={queue.value} path={paths.adminQueue()} />
    </AdminPage>
  );
}
