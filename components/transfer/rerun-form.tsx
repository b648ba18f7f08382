import type { ReactNode } from 'react';
import type { Job } from '@/lib/transfer/uploads/job';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { Hidden } from '../form/fields';
import { Form } from '../form/form';
import { rich } from '../ui/rich';
import { jobAction } from './actions';
import { OptionFields } from './option-fields';

export function RerunForm({ job: { id, run, options, hasFile } }: { job: Job }): ReactNode {
  if (run.phase === 'running') return null;
  if (!hasFile) {
    return (
      <p className="quiet">
        {rich('The uploaded file has been deleted. <upload>Upload another</upload>', {
          upload: <a href={paths.adminImport()} />,
        })}
      </p>
    );
  }
  // The dry run comes first, because Enter in a field presses the first button.
  const hasFailed = run.phase === 'failed';
  return (
    <Form action={jobAction}>
      <Hidden name="id" value={id} />
      <OptionFields options={options} isOpen={hasFailed && run.option !== undefined} />
      <p className="buttons">
        <button name="run" value="dry" className={hasFailed ? undefined : 'plain'}>
          {t('Dry run')}
        </button>
        <button name="run" value="import" className={hasFailed ? 'plain' : undefined}>
          {t('Import', { $context: 'verb' })}
        </button>
        <button name="discard" value="1" className="link">
          {t('Discard the file')}
        </button>
      </p>
    </Form>
  );
}
