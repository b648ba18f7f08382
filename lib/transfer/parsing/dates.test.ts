import { expect, test } from 'vitest';
import { orderShownBy, parseTime, zoneWarningOf } from './dates';

const MOMENT = Date.UTC(2024, 0, 5, 14, 30);

test.each([
  '2024-01-05T14:30:00Z',
  '2024-01-05 14:30',
  '2024-01-05 15:30:00.000000+01',
  '2024-01-05T09:00:00-05:30',
  '2024-01-05 14:30:00 UTC',
  '2024-01-05 15:30:00 +0100',
  '2024/1/5 2:30 PM',
  '20240105T143000Z',
  '2024年1月5日 14:30',
  'Fri, 05 Jan 2024 14:30:00 GMT',
  'Fri Jan 05 14:30:00 +0000 2024',
  'Fri Jan 05 2024 15:30:00 GMT+0100 (Central European Standard Time)',
  'January 5th, 2024 at 9:30 am EST',
  '05-Jan-24 14:30',
  '05.01.2024, 14:30',
  '1704465000',
  '1704465000.0',
  '1704465000000',
  '1704465000000000',
  '45296.6041666667',
])('%s is read as the right moment', (text) => {
  expect(parseTime(text)).toBe(MOMENT);
});

test.each(['', 'yesterday', '0000-00-00 00:00:00', '2024-02-30', '2024-01-05 25:00', '7', '2024-01-05 14:30 XYZ'])(
  '“%s” is no time',
  (text) => expect(parseTime(text)).toBeUndefined(),
);

test('a zone applies to times that name none, summer time included', () => {
  const rules = { timeZone: 'Europe/Paris' };
  expect(parseTime('2024-01-05 15:30', rules)).toBe(MOMENT);
  expect(parseTime('2024-07-05 16:30', rules)).toBe(Date.UTC(2024, 6, 5, 14, 30));
  expect(parseTime('2024-01-05T14:30Z', rules)).toBe(MOMENT);
});

test.each([
  ['Europe/Paris', '2024-03-31 01:59', '2024-03-31T00:59Z'],
  ['Europe/Paris', '2024-03-31 03:00', '2024-03-31T01:00Z'],
  ['America/New_York', '2024-11-03 00:59', '2024-11-03T04:59Z'],
  ['America/New_York', '2024-11-03 02:00', '2024-11-03T07:00Z'],
  ['America/St_Johns', '2024-01-05 11:00', '2024-01-05T14:30Z'],
  ['Asia/Kathmandu', '2024-01-05 20:15', '2024-01-05T14:30Z'],
  ['UTC', '2024-01-05 14:30', '2024-01-05T14:30Z'],
])('in %s, %s is %s', (timeZone, text, moment) => {
  expect(parseTime(text, { timeZone })).toBe(Date.parse(moment));
});

test.each([
  ['Mon Jan 01 10:00:00 CST 2024', 'Asia/Shanghai', '02:00', undefined],
  ['2024-01-01 10:00 am cst', 'Asia/Singapore', '02:00', undefined],
  ['2024-01-01 10:00 CST', 'America/Havana', '15:00', undefined],
  ['2024-01-01 10:00 CST', 'America/Chicago', '16:00', undefined],
  ['2024-01-01 10:00 CST', 'America/New_York', '16:00', 'several meanings'],
  ['2024-01-01 10:00 CST', undefined, '16:00', 'read as UTC-6'],
  ['2024-01-01 10:00 BST', 'Asia/Dhaka', '04:00', undefined],
  ['2024-01-01 10:00 PST', 'Asia/Manila', '02:00', undefined],
  ['2024-01-01 10:00 EST', 'Australia/Brisbane', '00:00', undefined],
  ['2024-01-01 10:00 CET', 'Asia/Shanghai', '09:00', undefined],
  ['2024-01-01 10:00 UTC', 'Asia/Shanghai', '10:00', undefined],
  ['2024-01-01 10:00:00 -0600 CST', 'Asia/Shanghai', '16:00', undefined],
  ['10:00 Jan 1 2024', 'Asia/Shanghai', '02:00', undefined],
  ['Mon Jan 01 10:00:00 IST 2024', 'Asia/Kolkata', '04:30', 'read as that of --time-zone'],
  ['Mon Jan 01 10:00:00 IST 2024', undefined, undefined, 'Name it with --time-zone'],
])('%s with the zone %s is %s UTC', (text, timeZone, clock, warning) => {
  expect(parseTime(text, { timeZone })).toBe(clock && Date.parse(`2024-01-01T${clock}Z`));
  expect(zoneWarningOf(text, { timeZone })).toEqual(warning && expect.stringContaining(warning));
});

test('only a number above 12 shows whether the day comes first', () => {
  const dates = ['23/01/2024', '1/23/24', '05/01/2024', '05/05/2024', '2024-01-05'];
  expect(dates.map(orderShownBy)).toEqual(['dmy', 'mdy', 'either', undefined, undefined]);
});
