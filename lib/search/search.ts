import { reader } from '@/db/engine/connection';
import { findMembersByNameKeys } from '@/db/queries/accounts/members';
import { searchSite, type AuthorQuery, type Hit } from '@/db/queries/site/search';
import { nameKey } from '../access/identity';
import { personOf, type Person } from '../access/person';
import { MAX_QUERY_LENGTH } from '../core/limits';
import { paged, type Paged } from '../core/paging';
import { translatedTitle } from '../access/visibility';
import { oneLine } from '../core/input';
import { highlightText } from './highlight';
import { NO_QUERY, readQuery } from './query';
import { Snippets } from './snippet';

type SearchResult = Pick<Hit, 'postId' | 'commentId' | 'createdAt'> & {
  person: Person;
  titleHtml: string;
  snippetHtml: string;
};

/**
 * Returns a page of results, in the order that `searchSite` describes. `author` is a full name. If it is given, `typed`
 * may be empty.
 */
export async function search(typed: string, page: number, author = ''): Promise<Paged<SearchResult>> {
  const [query, by] = [await readQuery(typed), authorQuery(author)];
  const isAnswerable = query.terms.length > 0 || (by && typed === '');
  const hits = await paged(page, async (slice) => (isAnswerable ? searchSite(query.terms, slice, by) : []));
  const snippets = new Snippets(query);
  const items: SearchResult[] = [];
  for (const hit of hits.items) {
    const { postId, commentId, createdAt } = hit;
    const titleHtml = highlightText(translatedTitle(hit.title), commentId === null ? query : NO_QUERY);
    items.push({ postId, commentId, person: personOf(hit), createdAt, titleHtml, snippetHtml: await snippets.of(hit) });
  }
  return { ...hits, items };
}

function authorQuery(typed: string): AuthorQuery | undefined {
  const name = oneLine(typed.slice(0, MAX_QUERY_LENGTH)).replace(/^@(?=.)/, '');
  if (!name) return undefined;
  // SQLite folds the case of ASCII letters only, so the common capitalisations are listed.
  const capitalised = name.toLowerCase().replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase());
  return { key: nameKey(name), spellings: [name, name.toLowerCase(), name.toUpperCase(), capitalised] };
}

/** Whether the query is a member's name, in which case the page offers a search by author. */
export async function isMemberName(query: string): Promise<boolean> {
  const author = authorQuery(query);
  return author !== undefined && (await findMembersByNameKeys(reader(), [author.key])).length > 0;
}
