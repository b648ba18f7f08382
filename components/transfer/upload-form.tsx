import type { ReactNode } from 'react';
import { uploadFaults } from '@/lib/transfer/uploads/receive';
import { SYSTEM_NAMES } from '@/lib/transfer/import-summary';
import { formatList } from '@/lib/core/language/format';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { Input } from '../form/fields';
import { Alert } from '../ui/alert';
import { rich } from '../ui/rich';
import { OptionFields } from './option-fields';

/** `errorName` says what was wrong with the last upload. */
export function UploadForm({ errorName }: { errorName: string }): ReactNode {
  const message = Object.entries(uploadFaults()).find(([name]) => name === errorName)?.[1];
  return (
    <form method="post" action={paths.importUpload()} encType="multipart/form-data">
      {message && <Alert>{message}</Alert>}
      <p>
        {rich(
          'Bring in comments from {systems}, or a table as CSV or JSON. The format is recognised by itself. Importing a file again adds only what is new, and nobody is notified.',
          { systems: <span translate="no">{formatList(SYSTEM_NAMES)}</span> },
        )}
      </p>
      <div className="narrow">
        <Input
          type="file"
          name="file"
          label={t('File', { $context: 'noun' })}
          hint={t('Up to 100 MB. It may be compressed with gzip.')}
          required
        />
      </div>
      <OptionFields />
      <p className="buttons">
        <button name="run" value="dry">
          {t('Dry run')}
        </button>
        <button name="run" value="import" className="plain">
          {t('Import now')}
        </button>
      </p>
    </form>
  );
}
