// "5 minutes ago", for the server and the browser's script alike.
import { DAY, HOUR, MINUTE } from '../runtime/time';

const UNITS = [
  ['year', 365.25 * DAY],
  ['month', 30.44 * DAY],
  ['day', DAY],
  ['hour', HOUR],
  ['minute', MINUTE],
] as const;

type Age = [number: number, unit: (typeof UNITS)[number][0]];

/** Returns the age in the largest unit that fits, or undefined under a minute. */
export function ageOf(time: number, now: number): Age | undefined {
  for (const [unit, length] of UNITS) {
    const number = Math.floor((now - time) / length);
    if (number >= 1) return [number, unit];
  }
  return undefined;
}

/** Caches the formatted ages, because a thread needs the same few thousands of times. */
const known = new Map<string, { full: string; brief: string }>();

/** Such as "3 hours ago" and "3h". */
export function formatAge([number, unit]: Age, locale: string): { full: string; brief: string } {
  const key = `${locale} ${number} ${unit}`;
  // In the narrow style, months and minutes are both "m", and Japanese gets Latin letters.
  const unitDisplay = unit === 'month' || locale === 'ja' ? 'short' : 'narrow';
  const words = known.get(key) ?? {
    full: new Intl.RelativeTimeFormat(locale).format(-number, unit),
    brief: number.toLocaleString(locale, { style: 'unit', unit, unitDisplay }),
  };
  known.set(key, words);
  return words;
}
