import type { ReactNode } from 'react';
import { OwnerConfirmation } from '@/components/account/owner-confirmation';
import { viewerOrLogin } from '@/components/account/viewer';
import { downloadSiteAction } from '@/components/backup/actions';
import { BackupStatus } from '@/components/backup/backup-status';
import { AdminPage } from '@/components/moderation/admin-page';
import { privatePage } from '@/components/site/metadata';
import { Select } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { Problem } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import { loadBackups } from '@/lib/transfer/backup/status';
import { byteSize, formatDateTime } from '@/lib/core/language/format';
import { t } from '@/lib/core/language/translate';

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
          {rich('The folder for backups is {folder}. A copy on another machine also survives the loss of this one.', {
            folder: <code className="path">{schedule.folder}</code>,
          })}
        </p>
      )}
      <h2>{t('Download', { $context: 'noun' })}</h2>
      <p>
        {isPossible && `${t('A backup is the database itself, to restore.')} `}
        {t(
          'An export is a text file, to move the site or to take its data elsewhere. Keep the file safe: it holds every member’s email address, password hash and second factors, and all hidden text.',
        )}
      </p>
      <Form action={downloadSiteAction} className="narrow">
        <Select
          name="what"
          label={t('What to download')}
          hint={t('For a large site, making a backup now can take a minute.')}
        >
          {isPossible && <option value="backup">{t('A backup, made now')}</option>}
          <option value="export">{t('An export, made now')}</option>
          {backups.map(({ name, madeAt, bytes }) => (
            <option key={name} value={name}>
              {t('The backup of {dateAndTime}, {size}', { dateAndTime: formatDateTime(madeAt), size: byteSize(bytes) })}
            </option>
          ))}
        </Select>
        <OwnerConfirmation viewer={viewer} />
        <button>{t('Download', { $context: 'verb' })}</button>
      </Form>
    </AdminPage>
  );
}
