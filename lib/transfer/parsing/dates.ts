// Parses the usual spellings of a time. Date.parse, chrono-node and any-date-parser miss some of them and turn invalid
// ones such as "25:00" into valid times, while Luxon needs the format in advance.
import { tzOffset } from '@date-fns/tz';
import type { DateOrder } from '../import-options';
import { HOUR, MINUTE } from '@/lib/core/runtime/time';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const MONTH = new RegExp(`(?<![a-z])(${MONTHS.join('|')})[a-z]*`);
const ZONE_HOURS: Record<string, number> = {
  ...{ z: 0, ut: 0, utc: 0, gmt: 0, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, jst: 9 },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
};
/** The other offsets that an abbreviation stands for, in China, Australia, Bangladesh, the Philippines and Malaysia. */
const OTHER_ZONE_HOURS: Record<string, number[]> = {
  ...{ cst: [8, 9.5, 10.5], cdt: [9, 10.5], est: [10, 11], edt: [11] },
  ...{ bst: [6], pst: [8], mst: [8] },
};
/** Matches a word right after the time of day, unless it is a month or a weekday, or an offset follows it. */
const ZONE_NAME = new RegExp(
  String.raw`(?<clock>\d:\d\d(?:[.,]\d+)?(?: ?[ap]\.?m\.?)?) {0,3}` +
    String.raw`(?![ap]m|${MONTHS.join('|')}|mon|tue|wed|thu|fri|sat|sun)(?<name>[a-z]{3,5})(?![a-z]| ?[+-]\d)`,
);
const CLOCK = new RegExp(
  String.raw`(?:^|[\st,_])(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\.?)?` +
    String.raw`\s*(${Object.keys(ZONE_HOURS).join('|')})?(?![a-z])\s*(?:([+-])(\d\d?):?(\d\d)?)?`,
);
const SHORT_DATE = /^(?:[a-z]+,? )?(\d{1,2})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d\d)(?!\d)/i;
/** Spreadsheets count days from the end of 1899. */
const SERIAL_OF_1970 = 25_569;

export interface DateRules {
  order?: DateOrder;
  /** For times that name no zone, or an unknown or ambiguous one. UTC if missing. */
  timeZone?: string;
}

/** Infers the order of day and month from a date such as 05/01/2024. Undefined if the order does not matter. */
export function orderShownBy(text: string): DateOrder | 'either' | undefined {
  const [, first, , second] = (SHORT_DATE.exec(text.trim()) ?? []).map(Number);
  if (!first || !second || first === second || (first > 12 && second > 12)) return undefined;
  return first > 12 ? 'dmy' : second > 12 ? 'mdy' : 'either';
}

/** Milliseconds since 1970, or undefined if the text is not a time. */
export function parseTime(written: string | undefined, rules: DateRules = {}): number | undefined {
  const text = (written ?? '').trim().toLowerCase();
  return parseAsWritten(meansGivenZone(text, rules) ? text.replace(ZONE_NAME, '$<clock> ') : text, rules);
}

/** The abbreviation of a zone in the time, in lower case. */
export function zoneNameIn(written: string): string | undefined {
  const name = ZONE_NAME.exec(written.toLowerCase())?.groups?.name;
  return name === 'utc' || name === 'gmt' ? undefined : name;
}

/**
 * Whether the time's zone abbreviation should be read as --time-zone: it is unknown, or ambiguous and fits that zone.
 */
function meansGivenZone(text: string, { order, timeZone }: DateRules): boolean {
  const name = timeZone && zoneNameIn(text);
  if (!name) return false;
  if (!(name in ZONE_HOURS)) return true;
  // Cuba has New York's offsets, so the check of offsets below cannot recognise its CST and CDT.
  if (/havana|cuba/i.test(timeZone)) return name === 'cst' || name === 'cdt';
  const time = parseAsWritten(text, { order });
  return time !== undefined && (OTHER_ZONE_HOURS[name] ?? []).includes(tzOffset(timeZone, new Date(time)) / 60);
}

/** A warning for a time whose zone may have been misread. */
export function zoneWarningOf(written: string, rules: DateRules): string | undefined {
  const name = zoneNameIn(written);
  if (!name) return undefined;
  const [hours, zone] = [ZONE_HOURS[name], `The zone ${name.toUpperCase()}`];
  if (hours === undefined)
    return rules.timeZone
      ? 'A zone is unknown, and was read as that of --time-zone'
      : 'A zone is unknown. Name it with --time-zone';
  const text = written.toLowerCase();
  if (!(name in OTHER_ZONE_HOURS) || meansGivenZone(text, rules)) return undefined;
  if (rules.timeZone && parseTime(text, rules) === parseTime(text.replace(ZONE_NAME, '$<clock> '), rules))
    return undefined;
  return `${zone} has several meanings, and was read as UTC${hours > 0 ? '+' : ''}${hours}. If that is wrong, use --time-zone`;
}

function parseAsWritten(lowerCase: string, { order, timeZone }: DateRules): number | undefined {
  const text = lowerCase
    // Go writes a zone's name after its offset, or the offset again, and may add its monotonic clock.
    .replace(/( [+-]\d{4}) ([a-z]{1,5}|[+-]\d{2,4})( m=\S+)?$/, '$1')
    .replace(/^(\d{4})(\d\d)(\d\d)t?(\d\d)(\d\d)(\d\d)(?=$|[z+-])/, '$1-$2-$3 $4:$5:$6')
    .replace(/^((?:19|20)\d\d)([01]\d)([0-3]\d)$/, '$1-$2-$3');
  if (/^\d+([.,]\d+)?(e\+?\d+)?$/.test(text)) return fromNumber(Number(text.replace(',', '.')), timeZone);

  const [clock = '', hours = 0, minutes = 0, seconds = 0, fraction = 0, half, zone, sign, zoneHours, zoneMinutes = 0] =
    CLOCK.exec(text) ?? [];
  const day = parseDay(text.replace(clock, ' ').replace(/\(.*\)|\[.*\]/, ''), order);
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  if (day === undefined || hour > 24 || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  const wall = day + hour * HOUR + Number(minutes) * MINUTE + Math.round(Number(`${seconds}.${fraction}`) * 1000);
  if (sign) return wall - Number(`${sign}1`) * (Number(zoneHours) * HOUR + Number(zoneMinutes) * MINUTE);
  return zone ? wall - (ZONE_HOURS[zone] ?? 0) * HOUR : inZone(wall, timeZone);
}

/** A spreadsheet's day number, or Unix time in seconds, milliseconds, microseconds or nanoseconds. */
function fromNumber(number: number, timeZone?: string): number | undefined {
  if (number > SERIAL_OF_1970 && number < 80_000) {
    return inZone(Math.round((number - SERIAL_OF_1970) * 86_400) * 1000, timeZone);
  }
  const time = [1000, 1, 1e-3, 1e-6].map((unit) => Math.round(number * unit)).find((time) => time < 1e13);
  return number >= 1e8 ? time : undefined;
}

function parseDay(text: string, order: DateOrder = 'dmy'): number | undefined {
  const name = MONTH.exec(text)?.[1];
  const rest = text
    .replace(MONTH, '')
    .replace(/(?<![a-z])((mon|tue|wed|thu|fri|sat|sun)[a-z]*|st|nd|rd|th|at|of)\b/g, '');
  const parts = text.match(/\d+/g) ?? [];
  if (/[a-z]/.test(rest) || parts.length !== (name ? 2 : 3)) return undefined;
  if (name) parts.splice(1, 0, String(MONTHS.indexOf(name) + 1));

  const [a = 0, b = 0, c = 0] = parts.map(Number);
  const isYearFirst = parts[0]?.length === 4 || (order === 'ymd' && parts[2]?.length === 2);
  const [written, month, day] = isYearFirst ? [a, b, c] : order === 'mdy' && !name ? [c, a, b] : [c, b, a];
  const year = written >= 100 ? written : written + (written < 70 ? 2000 : 1900);
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && year >= 1900 && year < 2300 && parts[0] !== '0001' ? date.getTime() : undefined;
}

/** Converts a wall-clock time in the zone to a timestamp. */
function inZone(wall: number, timeZone?: string): number {
  if (!timeZone) return wall;
  const offsetAt = (time: number): number => Math.round(tzOffset(timeZone, new Date(time)) * MINUTE);
  // Near a daylight saving change the first offset may be wrong, but it is close enough to find the right one.
  return wall - offsetAt(wall - offsetAt(wall));
}

/** Whether the time means the same in every zone. */
export function namesZone(written: string): boolean {
  return parseTime(written) === parseTime(written, { timeZone: 'Asia/Kolkata' });
}
