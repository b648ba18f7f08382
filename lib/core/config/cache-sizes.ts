import { config } from './config';

/** Each cache's part of THICKET_CACHE_MB, in percent. */
const SHARES = { pages: 15, openEndedPages: 3, postLookups: 1, trees: 33, views: 18, markup: 19, gzipRuns: 11 };

export function cacheBytes(cache: keyof typeof SHARES): number {
  return Math.round((config().THICKET_CACHE_MB * 1024 * 1024 * SHARES[cache]) / 100);
}
