export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Such as "2024-03-01 10:03 UTC", for commands and files. Pages and mail use `formatDateTime`. */
export function utc(time: number): string {
  return `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

/** How far the clocks of instances that share a database may differ. */
export const MAX_CLOCK_SKEW = 5 * MINUTE;

/** Whether the recorded time of a past event is still to come, which means that the clock was ahead when it was recorded. */
export function isFutureDated(time: number): boolean {
  return time > Date.now() + MAX_CLOCK_SKEW;
}

/** Whether something that lasts for `ttl` is still in force. It is not if it was made while the clock was ahead. */
export function isUnexpired(expiresAt: number, ttl: number): boolean {
  return expiresAt > Date.now() && !isFutureDated(expiresAt - ttl);
}
