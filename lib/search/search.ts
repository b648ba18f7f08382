import { searchSite, type Hit } from '@/db/search';
import { paged, type Paged } from '../paging';
import { markedName } from '../thread/view';
import { highlightText } from './highlight';
import { Snippets } from './snippet';
import { parseQuery } from './words';

export type SearchResult = Pick<Hit, 'postId' | 'commentId' | 'author' | 'createdAt'> & {
  titleHtml: string;
  snippetHtml: string;
};

export async function search(query: string, page: number): Promise<Paged<SearchResult>> {
  const phrases = parseQuery(query);
  const hits = await paged(page, async (slice) => (phrases.length > 0 ? searchSite(phrases, slice) : []));
  const snippets = new Snippets(phrases);
  const items: SearchResult[] = [];
  for (const hit of hits.items) {
    const { postId, commentId, createdAt } = hit;
    const author = hit.author && markedName(hit.author, hit.authorKind === 'guest');
    const titleHtml = highlightText(hit.title, commentId === null ? phrases : []);
    items.push({ postId, commentId, author, createdAt, titleHtml, snippetHtml: await snippets.of(hit) });
  }
  return { ...hits, items };
}
