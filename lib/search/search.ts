import { reader } from '@/db/connection';
import { searchSite, type Hit } from '@/db/search';
import { mapPaged, paged, type Paged } from '../paging';
import { highlightText, snippet } from './highlight';
import { parseQuery } from './words';

export type SearchResult = Omit<Hit, 'html' | 'title'> & { titleHtml: string; snippetHtml: string };

export async function search(query: string, page: number): Promise<Paged<SearchResult>> {
  const phrases = parseQuery(query);
  const hits = await paged(page, async (slice) => (phrases.length > 0 ? searchSite(reader(), phrases, slice) : []));
  return mapPaged(hits, ({ html, title, ...hit }) => ({
    ...hit,
    titleHtml: highlightText(title, hit.commentId === null ? phrases : []),
    snippetHtml: snippet(html, phrases),
  }));
}
