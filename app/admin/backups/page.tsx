import type { ReactNode } from 'react';
import { OwnerConfirmation } from '@/components/account/owner-confirmation';
import { viewerOrLogin } from '@/components/account/viewer';
import { downloadSiteAction } from '@/components/backup/actions';
import { BackupStatus } from '@/components/backup/backup-status';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { Select } from '@/components/ui/fields';
import { Form } from '@/components/ui/form';
import { Problem } from '@/components/ui/problem';
import { loadBackups } from '@/lib/backup/status';
import { byteSize } from '@/lib/language/format';
import { t } from '@/lib/language/translate';
import { utc } from '@/lib/time';

export const generateMetadata = privatePage(() => t('Backups'));

export default async function BackupsPage(): Promise<ReactNode> {
  const viewer = await viewerOrLogin();
  const state = await loadBackups(viewer);
  if (!state.ok) return <Problem refusal={state} />;
  const { isPossible, schedule, backups } = state.value;
  return (
    <AdminPage viewer={viewer} section="Backups">
      <BackupStatus state={state.value} />
      {schedule && (
        <p>
          The folder for backups is <code className="path">{schedule.folder}</code>. A copy on another machine also
          survives the loss of this one.
        </p>
      )}
      <h2>Download</h2>
      <p>
        {isPossible && 'A backup is the database itself, to restore. '}An export is a text file, to move the site or to
        take its data elsewhere. Keep the file safe: it holds every member’s email address, password hash and second
        factors, and all hidden text.
      </p>
      <Form action={downloadSiteAction} className="narrow">
        <Select name="what" label="What to download" hint="For a large site, making a backup now can take a minute.">
          {isPossible && <option value="backup">A backup, made now</option>}
          <option value="export">An export, made now</option>
          {backups.map(({ name, madeAt, bytes }) => (
            <option key={name} value={name}>
              {`The backup of ${utc(madeAt)}, ${byteSize(bytes)}`}
            </option>
          ))}
        </Select>
        <OwnerConfirmation viewer={viewer} />
        <button>Download</button>
      </Form>
    </AdminPage>
  );
}
