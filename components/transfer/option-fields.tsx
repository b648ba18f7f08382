import type { ReactNode } from 'react';
import { dateOrderLabels, optionLabels } from '@/lib/transfer/uploads/form-labels';
import { DATE_ORDERS, type TypedOptions } from '@/lib/transfer/import-options';
import { t } from '@/lib/core/language/translate';
import { Choice, Input, Select } from '../form/fields';

export function OptionFields({ options = {}, isOpen }: { options?: TypedOptions; isOpen?: boolean }): ReactNode {
  const labels = optionLabels();
  const text = (name: keyof TypedOptions): { name: string; defaultValue: string } => ({
    name,
    defaultValue: String(options[name] ?? ''),
  });
  return (
    <details open={isOpen} className="narrow">
      <summary>{t('Options')}</summary>
      <Input
        {...text('siteUrl')}
        label={labels.siteUrl}
        hint={t(
          'For pages that are only paths, such as https://blog.example.com. Without it, they show on any site that may embed threads.',
        )}
      />
      <Input
        {...text('map')}
        label={labels.map}
        hint={t('For a table with unusual names: body=Message, parent_id=Answers')}
      />
      <Select {...text('dateOrder')} label={labels.dateOrder} hint={t('For dates such as 05/01/24.')}>
        <option value="">{t('As the file shows')}</option>
        {DATE_ORDERS.map((order) => (
          <option key={order} value={order}>
            {dateOrderLabels()[order]}
          </option>
        ))}
      </Select>
      <Input
        {...text('timeZone')}
        label={labels.timeZone}
        hint={t('For times that name none, such as Europe/Paris. Otherwise UTC.')}
      />
      <Input
        {...text('encoding')}
        label={labels.encoding}
        hint={t('For a file that is not Unicode, such as windows-1251.')}
      />
      <Input
        {...text('source')}
        label={labels.source}
        hint={t('Files imported under one name share their ids, and no others do.')}
      />
      <Choice name="force" isChosen={Boolean(options.force)}>
        {labels.force}
      </Choice>
    </details>
  );
}
