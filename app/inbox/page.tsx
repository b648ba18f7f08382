import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { markReadAction } from '@/components/inbox/actions';
import { NoticeCard } from '@/components/inbox/notice';
import { privatePage } from '@/components/site/metadata';
import { Form } from '@/components/form/form';
import { Pager } from '@/components/ui/pager';
import type { QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { queryPage } from '@/lib/core/urls/url';
import { loadInbox, unreadCount } from '@/lib/accounts/inbox';

export const generateMetadata = privatePage(() => t('Inbox'));

export default async function InboxPage({ searchParams }: QueryProps): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const inbox = await loadInbox(viewer, queryPage(await searchParams));
  const [newest] = inbox.items;
  return (
    <>
      <div className="heading">
        <h1>{t('Inbox')}</h1>
        {newest && (await unreadCount(viewer)) > 0 && (
          <Form action={markReadAction}>
            <button name="upTo" value={newest.id} className="plain">
              {t('Mark all as read')}
            </button>
          </Form>
        )}
      </div>
      {inbox.items.map((notice) => (
        <NoticeCard key={notice.id} notice={notice} />
      ))}
      {!newest && (
        <p className="empty">
          {t('Nothing yet. Replies to you and @mentions come here. To hear of every comment in a thread, follow it.')}
        </p>
      )}
      <Pager of={inbox} path={paths.inbox()} />
    </>
  );
}
