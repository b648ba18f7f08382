export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const UNITS: [name: string, length: number][] = [
  ['year', 365.25 * DAY],
  ['month', 30.44 * DAY],
  ['day', DAY],
  ['hour', HOUR],
  ['minute', MINUTE],
];

/** Such as "3 hours ago". A time ahead of the clock is "just now". */
export function ago(time: number, now = Date.now()): string {
  for (const [name, length] of UNITS) {
    const count = Math.floor((now - time) / length);
    if (count >= 1) return `${count} ${name}${count === 1 ? '' : 's'} ago`;
  }
  return 'just now';
}

/** The words of `ago` for a narrow screen, such as "3h". */
export function briefly(words: string): string {
  return words.replace(/ (mo|.).*/, '$1').replace(/^just.*/, 'now');
}

/** Such as "2024-03-01 10:03 UTC". */
export function utc(time: number): string {
  return `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}
