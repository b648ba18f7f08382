// Numbers, times and lists in the current language, from `Intl`.
import { memoized } from '../runtime/memoized';
import { ageOf, formatAge } from './age';
import { t, translator } from './translate';

/** Making a formatter takes far longer than using one. */
function perLocale<Formatter>(make: (locale: string) => Formatter): () => Formatter {
  const formatterFor = memoized(make);
  return () => formatterFor(translator().locale);
}

const numbers = perLocale((locale) => new Intl.NumberFormat(locale));

export function formatNumber(number: number): string {
  return numbers().format(number);
}

/** Such as "340 kB" and "1.2 GB". */
export function byteSize(bytes: number): string {
  const [size, unit] = bytes >= 1e9 ? [1e9, 'gigabyte'] : bytes >= 1e6 ? [1e6, 'megabyte'] : [1e3, 'kilobyte'];
  return (bytes / size).toLocaleString(translator().locale, { style: 'unit', unit, maximumSignificantDigits: 3 });
}

/** Such as "in 10 minutes". */
export function fromNow(number: number, unit: Intl.RelativeTimeFormatUnit): string {
  return new Intl.RelativeTimeFormat(translator().locale).format(number, unit);
}

/** Such as "a, b and c". */
export function formatList(items: string[], type: 'conjunction' | 'disjunction' = 'conjunction'): string {
  const { locale, direction } = translator();
  // Without isolates, a list that begins with a Latin name would run left to right.
  const parts = direction === 'rtl' ? items.map((item) => `\u2068${item}\u2069`) : items;
  // Plain `en` is American, which has a comma before the last item.
  return new Intl.ListFormat(locale === 'en' ? 'en-GB' : locale, { type }).format(parts);
}

const DATE_AND_TIME = {
  year: 'numeric',
  month: 'short',
  day: 'numeric',
  timeZone: 'UTC',
  hour: '2-digit',
  minute: '2-digit',
  hourCycle: 'h23',
  timeZoneName: 'short',
} as const;
const datesAndTimes = perLocale((locale) => new Intl.DateTimeFormat(locale, DATE_AND_TIME));

/** Such as "Mar 1, 2024, 10:03 UTC". */
export function formatDateTime(time: number): string {
  return datesAndTimes().format(time);
}

/** Such as "3 hours ago". A time ahead of the clock is "just now". */
export function ago(time: number, now = Date.now()): string {
  const age = ageOf(time, now);
  return age ? formatAge(age, translator().locale).full : t('just now');
}

/** A short age for a narrow screen, such as "3h". */
export function agoBriefly(time: number): string {
  const age = ageOf(time, Date.now());
  return age ? formatAge(age, translator().locale).brief : t('now', { $context: 'the age of a comment' });
}

/** A language's native name, such as "Deutsch". */
export function nameOfLanguage(language: string): string {
  const name = new Intl.DisplayNames(language, { type: 'language' }).of(language) ?? language;
  return name.charAt(0).toLocaleUpperCase(language) + name.slice(1);
}
