// The query string of a thread page.
import type { Actor } from '../access/viewer';
import { queryChoice, queryId, queryText, type Parameters, type Query } from '../core/urls/url';
import { MAX_PAGE_COMMENTS, MAX_PAGE_TEXT_BYTES, MAX_QUERY_LENGTH, MAX_SHOW_ALL_COMMENTS } from '../core/limits';
import type { Budget } from './tree/choose';
import { SORTS, type Sort } from './tree/order';

export interface Filter {
  words: string;
  author: string;
  onlyNew: boolean;
  /** Leave out the ancestors that would give the matches their context. */
  matchesOnly: boolean;
}

export interface ThreadOptions {
  sort: Sort;
  /** The reader's default sort is not `best`, so links must name even that sort. */
  hasOwnDefault?: boolean;
  showAll: boolean;
  filter?: Filter;
  /** Start with the sibling that follows this comment. */
  after?: number;
  /** Open the page that holds this comment, and make sure that it shows. */
  at?: number;
}

export function parseThreadOptions(query: Query, reader: Actor = null): ThreadOptions {
  const defaultSort = reader?.defaultSort ?? 'best';
  const filter = {
    words: queryText(query, 'q').slice(0, MAX_QUERY_LENGTH),
    author: queryText(query, 'author').slice(0, MAX_QUERY_LENGTH),
    onlyNew: queryText(query, 'new') !== '',
    matchesOnly: queryText(query, 'only') !== '',
  };
  return {
    sort: queryChoice(query, 'sort', SORTS) ?? defaultSort,
    hasOwnDefault: defaultSort !== 'best',
    showAll: queryText(query, 'show') === 'all',
    filter: filter.words || filter.author || filter.onlyNew ? filter : undefined,
    after: queryId(query, 'after'),
    at: queryId(query, 'at'),
  };
}

/** The parameters that links keep from page to page: all but the position. */
export function viewParameters({ sort, hasOwnDefault, showAll, filter }: ThreadOptions): Parameters {
  return {
    sort: (sort !== 'best' || hasOwnDefault) && sort,
    show: showAll && 'all',
    q: filter?.words,
    author: filter?.author,
    new: filter?.onlyNew && 1,
    only: filter?.matchesOnly && 1,
  };
}

export function budgetOf({ showAll }: Pick<ThreadOptions, 'showAll'>): Budget {
  const nodes = showAll ? MAX_SHOW_ALL_COMMENTS : MAX_PAGE_COMMENTS;
  return { nodes, bytes: (nodes / MAX_PAGE_COMMENTS) * MAX_PAGE_TEXT_BYTES };
}
