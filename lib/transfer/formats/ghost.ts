// Refuses a Ghost export that has only articles. One that includes comments is read as a table.
import type { Input } from '../parsing/input';
import { isObject, readJson } from '../parsing/json';
import { refuse } from '@/lib/core/use-case';

export async function refuseGhostArticles({ head, keys, text, lists }: Input): Promise<void> {
  const isGhost = keys.has('exported_on') || /^\{\s*"db"\s*:\s*\[\s*\{\s*"(meta|data)"/.test(head);
  if (!isGhost || !keys.has('data')) return;
  for await (const top of readJson(text({ isQuiet: true }), lists)) {
    const [site] = isObject(top) && Array.isArray(top.db) ? top.db : [top];
    const tables = isObject(site) && site.data;
    if (!isObject(tables) || !Array.isArray(tables.posts)) continue;
    if (Array.isArray(tables.comments) && tables.comments.length > 0) return;
    refuse('invalid', 'The file is an export of Ghost, which holds its articles and no comments.');
  }
}
