import type { ReactNode } from 'react';
import { languages } from '@/lib/core/language/catalogues';
import { AUTO } from '@/lib/core/language/choose';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import type { FileField } from '@/lib/core/request';
import type { Settings } from '@/lib/core/settings/settings';
import { Choice, Hidden, Input, Select, TextArea } from '../form/fields';
import { Form } from '../form/form';
import { Options } from '../form/options';
import { LanguageOptions } from '../ui/language-options';
import { PictureField } from '../form/picture-field';
import { settingsAction } from './actions';
import { fingerprintsOf, settingGroups, SHOWN_FIELD, type SettingField } from './settings-fields';

export function SettingsForm({ settings }: { settings: Settings }): ReactNode {
  return (
    <Form action={settingsAction} permalink={paths.adminSettings()} className="settings">
      <Hidden name={SHOWN_FIELD} value={fingerprintsOf(settings)} />
      {settingGroups().map(({ id, title, fields }) => (
        <fieldset key={id} id={id} className="group">
          <legend>{title}</legend>
          {fields.map((field) => (
            <Setting key={field.name} field={field} value={settings[field.name]} />
          ))}
        </fieldset>
      ))}
      <div className="save">
        <button>{t('Save settings')}</button>
      </div>
    </Form>
  );
}

function Setting({ field, value }: { field: SettingField; value: Settings[keyof Settings] }): ReactNode {
  const { name, label, hint } = field;
  const control = { name, label, hint, defaultValue: Array.isArray(value) ? value.join('\n') : String(value) };
  switch (field.kind) {
    case 'switch':
      return (
        <Choice name={name} isChosen={value === true}>
          {label}
        </Choice>
      );
    case 'choice':
      return (
        <Select {...control}>
          <Options values={Object.keys(field.choices)} labelOf={(choice) => field.choices[choice]} />
        </Select>
      );
    case 'language':
      return (
        <Select {...control}>
          <option value={AUTO}>{t('Follow each reader’s browser')}</option>
          <LanguageOptions />
          {/* A stored language that is not on offer must survive a save. */}
          {![AUTO, ...languages()].includes(control.defaultValue) && (
            <option value={control.defaultValue} translate="no">
              {control.defaultValue}
            </option>
          )}
        </Select>
      );
    case 'lines':
      return <TextArea {...control} rows={3} />;
    case 'prose':
      return <TextArea {...control} rows={7} />;
    case 'code':
      return <TextArea {...control} rows={7} className="code" dir="ltr" spellCheck={false} autoCapitalize="none" />;
    case 'picture':
      return (
        <PictureField name={name as FileField} label={label} hint={hint} current={(value as Settings['logo'])?.name} />
      );
    default:
      return <Input {...control} type={field.kind} />;
  }
}
