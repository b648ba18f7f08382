import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { BackupStatus } from '@/components/backup/backup-status';
import { Snippets } from '@/components/embed/snippets';
import { MailStatus } from '@/components/mail/mail-status';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { ActivityChart } from '@/components/moderation/activity-chart';
import { FirstStepList } from '@/components/moderation/first-steps';
import { siteSettings } from '@/components/site/settings';
import { Problem } from '@/components/ui/problem';
import { Alert } from '@/components/ui/alert';
import { Time } from '@/components/ui/time';
import { loadShedRequests } from '@/lib/site/shed';
import { rich } from '@/components/ui/rich';
import { DisabledWebhooks } from '@/components/webhooks/disabled-webhooks';
import { loadOwnAccount } from '@/lib/auth/own-account';
import { isAdmin } from '@/lib/access/viewer';
import { loadBackups } from '@/lib/transfer/backup/status';
import { t } from '@/lib/core/language/translate';
import { sendsMail } from '@/lib/notify/mail/enqueue';
import { loadStuckMail } from '@/lib/notify/mail/status';
import { loadWebhooks } from '@/lib/notify/webhooks/manage';
import { loadOverview } from '@/lib/moderation/overview';
import { paths } from '@/lib/core/urls/paths';
import { loadFirstSteps } from '@/lib/site/first-steps';

export const generateMetadata = privatePage(() => t('Admin'));

export default async function OverviewPage(): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const overview = await loadOverview(viewer);
  if (!overview.ok) return <Problem refusal={overview} />;
  const { pending, flagged, posts, comments, members, days } = overview.value;
  const firstSteps = await loadFirstSteps(viewer);
  const stuckMail = await loadStuckMail(viewer);
  const shed = await loadShedRequests(viewer);
  const webhooks = await loadWebhooks(viewer);
  const backups = await loadBackups(viewer);
  const isUnreached = sendsMail() && !(await loadOwnAccount(viewer)).isVerified;
  return (
    <AdminPage viewer={viewer} section="Overview">
      {firstSteps && <FirstStepList {...firstSteps} />}
      {shed.ok && shed.value && (
        <Alert>
          {rich(
            'The server was too busy for {count, plural, one {# request} other {# requests}}, most recently {timeAgo}. Cached pages were still served, and members went first.',
            { count: shed.value.count, timeAgo: <Time at={shed.value.lastAt} /> },
          )}
        </Alert>
      )}
      {webhooks.ok && <DisabledWebhooks webhooks={webhooks.value} />}
      {pending + flagged > 0 ? (
        <p className="notice">
          {rich(
            'Waiting for you: {pending, plural, one {# held} other {# held}} and {flagged, plural, one {# flagged} other {# flagged}}. <a>Open the queue</a>',
            { pending, flagged, a: <a href={paths.adminQueue()} /> },
          )}
        </p>
      ) : (
        <p className="aside">{t('Nothing is waiting. Held and flagged posts and comments will show here.')}</p>
      )}
      <p className="figures">
        <a href={paths.home()}>{t('{posts, plural, one {# post} other {# posts}}', { posts })}</a>
        <a href={paths.adminComments()}>{t('{comments, plural, one {# comment} other {# comments}}', { comments })}</a>
        <a href={paths.adminMembers()}>{t('{members, plural, one {# member} other {# members}}', { members })}</a>
      </p>
      <h2>{t('Activity')}</h2>
      <ActivityChart days={days} />
      {isUnreached && (
        <p className="aside">
          {rich('You get no mail about new comments until you <a>verify your email address</a>.', {
            a: <a href={paths.account()} />,
          })}
        </p>
      )}
      {backups.ok && (
        <>
          <h2>{t('Backups')}</h2>
          <BackupStatus state={backups.value} />
          <p>
            <a href={paths.adminBackups()}>
              {backups.value.isPossible ? t('Download a backup or an export') : t('Download an export')}
            </a>
          </p>
        </>
      )}
      {isAdmin(viewer) && <Snippets settings={await siteSettings()} />}
      {stuckMail.ok && <MailStatus stuck={stuckMail.value} />}
    </AdminPage>
  );
}
