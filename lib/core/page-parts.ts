// The cache behind components/ui/cached-part.tsx. Client components use it, so this file imports nothing from Node.
import { LRUCache } from 'lru-cache';
import { perProcess } from './runtime/per-process';

const MAX_CHARACTERS = 1_000_000;
const MAX_PART_CHARACTERS = 10_000;

/** The HTML of parts of pages, by key. */
export const pageParts = perProcess(
  'page parts',
  () =>
    new LRUCache<string, string>({
      maxSize: MAX_CHARACTERS,
      maxEntrySize: MAX_PART_CHARACTERS,
      sizeCalculation: (html, key) => html.length + key.length,
    }),
);
