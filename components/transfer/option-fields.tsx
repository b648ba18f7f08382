import type { ReactNode } from 'react';
import { dateOrderLabels, optionLabels } from '@/lib/transfer/uploads/form-labels';
import { DATE_ORDERS, type TypedOptions } from '@/lib/transfer/import-options';
import { t } from '@/lib/core/language/translate';
import { Choice, Input, Select } from '../form/fields';
import { Options } from '../form/options';

export function OptionFields({ options = {}, isOpen }: { options?: TypedOptions; isOpen?: boolean }): ReactNode {
  const labels = optionLabels();
  const option = (name: keyof typeof labels): { name: string; label: string; defaultValue: string } => ({
    name,
    label: labels[name],
    defaultValue: String(options[name] ?? ''),
  });
  return (
    <details open={isOpen} className="narrow">
      <summary>{t('Options')}</summary>
      <Input
        {...option('siteUrl')}
        hint={t(
          'For pages that are only paths, such as https://blog.example.com. Without it, they show on any site that may embed threads.',
        )}
      />
      <Input {...option('map')} hint={t('For a table with unusual names: body=Message, parent_id=Answers')} />
      <Select {...option('dateOrder')} hint={t('For dates such as 05/01/24.')}>
        <option value="">{t('As the file shows')}</option>
        <Options values={DATE_ORDERS} labelOf={(order) => dateOrderLabels()[order]} />
      </Select>
      <Input {...option('timeZone')} hint={t('For times that name none, such as Europe/Paris. Otherwise UTC.')} />
      <Input {...option('encoding')} hint={t('For a file that is not Unicode, such as windows-1251.')} />
      <Input {...option('source')} hint={t('Files imported under one name share their ids, and no others do.')} />
      <Choice name="force" isChosen={Boolean(options.force)}>
        {labels.force}
      </Choice>
    </details>
  );
}
