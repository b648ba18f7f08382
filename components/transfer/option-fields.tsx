import type { ReactNode } from 'react';
import type { TypedOptions } from '@/lib/transfer/options';
import { Choice, Input, Select } from '../ui/fields';

/** Each label gives the command's name for its option, which is the name that messages use. */
export function OptionFields({ options = {}, isOpen }: { options?: TypedOptions; isOpen?: boolean }): ReactNode {
  const text = (name: keyof TypedOptions): { name: string; defaultValue: string } => ({
    name,
    defaultValue: String(options[name] ?? ''),
  });
  return (
    <details open={isOpen} className="narrow">
      <summary>Options</summary>
      <Input
        {...text('map')}
        label="Columns (--map)"
        hint="For a table with unusual names: body=Message, parent_id=Answers"
      />
      <Select {...text('dateOrder')} label="Dates such as 05/01/24 (--date-order)">
        <option value="">As the file shows</option>
        <option value="dmy">Day first</option>
        <option value="mdy">Month first</option>
        <option value="ymd">Year first</option>
      </Select>
      <Input
        {...text('timeZone')}
        label="Time zone (--time-zone)"
        hint="For times that name none, such as Europe/Paris. Otherwise UTC."
      />
      <Input
        {...text('encoding')}
        label="Encoding (--encoding)"
        hint="For a file that is not Unicode, such as windows-1251."
      />
      <Input
        {...text('source')}
        label="Source name (--source)"
        hint="Files imported under one name share their ids, and no others do."
      />
      <Choice name="force" isChosen={Boolean(options.force)}>
        Import even if most parents are missing (--force)
      </Choice>
    </details>
  );
}
