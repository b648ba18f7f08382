import { config } from './config';

/** Each cache's part of THICKET_CACHE_MB, in percent. */
const SHARES = { pages: 16, openEndedPages: 3, postLookups: 1, trees: 25, views: 19, markup: 25, gzipRuns: 11 };

export function cacheBytes(cache: keyof typeof SHARES): number {
  return Math.round((config().THICKET_CACHE_MB * 1024 * 1024 * SHARES[cache]) / 100);
}
