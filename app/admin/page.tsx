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
import { loadOwnAccount } from '@/lib/accounts/own-account';
import { isAdmin } from '@/lib/accounts/viewer';
import { loadBackups } from '@/lib/backup/status';
import { count } from '@/lib/count';
import { t } from '@/lib/language/translate';
import { sendsMail } from '@/lib/mail/enqueue';
import { loadStuckMail } from '@/lib/mail/status';
import { loadOverview } from '@/lib/moderation/overview';
import { paths } from '@/lib/paths';
import { loadFirstSteps } from '@/lib/site/first-steps';

export const generateMetadata = privatePage(() => t('Admin'));

export default async function OverviewPage(): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const overview = await loadOverview(viewer);
  if (!overview.ok) return <Problem refusal={overview} />;
  const { pending, flagged, posts, comments, members, days } = overview.value;
  const firstSteps = await loadFirstSteps(viewer);
  const stuckMail = await loadStuckMail(viewer);
  const backups = await loadBackups(viewer);
  const isUnreached = sendsMail() && !(await loadOwnAccount(viewer)).isVerified;
  return (
    <AdminPage viewer={viewer} section="Overview">
      {firstSteps && <FirstStepList {...firstSteps} />}
      {pending + flagged > 0 ? (
        <p className="notice">
          Waiting for you: {pending} held and {flagged} flagged. <a href={paths.adminQueue()}>Open the queue</a>
        </p>
      ) : (
        <p className="aside">Nothing is waiting. Held and flagged posts and comments will show here.</p>
      )}
      <p className="figures">
        <a href={paths.home()}>{count(posts, 'post')}</a>
        <a href={paths.adminComments()}>{count(comments, 'comment')}</a>
        <a href={paths.adminMembers()}>{count(members, 'member')}</a>
      </p>
      <h2>Activity</h2>
      <ActivityChart days={days} />
      {isUnreached && (
        <p className="aside">
          You get no mail about new comments until you <a href={paths.account()}>verify your email address</a>.
        </p>
      )}
      {backups.ok && (
        <>
          <h2>Backups</h2>
          <BackupStatus state={backups.value} />
          <p>
            <a href={paths.adminBackups()}>Download {backups.value.isPossible && 'a backup or '}an export</a>
          </p>
        </>
      )}
      {isAdmin(viewer) && <Snippets settings={await siteSettings()} />}
      {stuckMail.ok && <MailStatus stuck={stuckMail.value} />}
    </AdminPage>
  );
}
