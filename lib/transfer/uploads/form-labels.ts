// Import messages name options by their command-line flags. This replaces those with the upload form's labels.
import type { DateOrder, ImportOptions } from '../import-options';
import { t } from '@/lib/core/language/translate';

type FormOption = Exclude<keyof ImportOptions, 'dryRun'>;

export function optionLabels(): Record<FormOption, string> {
  return {
    siteUrl: t('Your blog’s URL'),
    map: t('Columns'),
    dateOrder: t('Order of dates'),
    timeZone: t('Time zone'),
    encoding: t('Encoding', { $context: 'of a text file' }),
    source: t('Source name'),
    force: t('Import even if most parents are missing'),
  };
}

export function dateOrderLabels(): Record<DateOrder, string> {
  return { dmy: t('Day first'), mdy: t('Month first'), ymd: t('Year first') };
}

/** Matches a value quoted from the file, or a flag together with its suggested value. */
const MENTION =
  /“[^”]*”|--(site-url|map|date-order|time-zone|encoding|source|force)\b(?: (\w+=(?:COLUMN|outer_key)|dmy|mdy|ymd)\b)?/g;

/** This runs in the import's child process, so the labels are in English, like the message. */
export function withFormLabels(message: string): string {
  return message.replace(MENTION, (found, flag: string | undefined, value: string | undefined, offset: number) => {
    if (!flag) return found;
    const option = flag.replace(/-(\w)/, (_all, letter: string) => letter.toUpperCase()) as FormOption;
    const label = `“${optionLabels()[option]}”`;
    if (value && option === 'dateOrder') return `“${dateOrderLabels()[value as DateOrder]}” under ${label}`;
    if (value) return `${value} under ${label}`;
    return `${offset === 0 ? 'The' : 'the'} option ${label}`;
  });
}
