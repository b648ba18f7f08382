import type { ReactNode } from 'react';
import { withQuery } from '@/lib/url';
import { count } from '@/lib/count';
import { viewParameters, type ThreadOptions } from '@/lib/thread/options';
import { SORTS } from '@/lib/thread/order';
import { Tabs } from '../ui/tabs';

export function SortTabs({ path, options }: { path: string; options: ThreadOptions }): ReactNode {
  const tabs = SORTS.map((sort) => ({
    name: sort,
    href: `${withQuery(path, { ...viewParameters(options), sort })}#comments`,
    isCurrent: sort === options.sort,
  }));
  return <Tabs label="Order of comments" tabs={tabs} />;
}

interface FilterProps {
  path: string;
  options: ThreadOptions;
  matchCount?: number;
  isSignedIn: boolean;
}

export function FilterForm({ path, options, matchCount, isSignedIn }: FilterProps): ReactNode {
  const { filter, sort, showAll } = options;
  return (
    <details className="filter" open={filter !== undefined}>
      <summary>filter</summary>
      <form action={`${path}#comments`} className="filters" role="search" aria-label="This thread">
        <input type="hidden" name="sort" value={sort} />
        {showAll && <input type="hidden" name="show" value="all" />}
        <label>
          Words <input type="search" name="q" defaultValue={filter?.words} dir="auto" />
        </label>
        <label>
          Author <input name="author" defaultValue={filter?.author} dir="auto" />
        </label>
        {isSignedIn && (
          <label className="choice">
            <input type="checkbox" name="new" value="1" defaultChecked={filter?.onlyNew} /> New only
          </label>
        )}
        <label className="choice">
          <input type="checkbox" name="only" value="1" defaultChecked={filter?.matchesOnly} /> Matches alone
        </label>
        <button className="plain">Filter</button>
      </form>
      {matchCount !== undefined && (
        <p role="status">
          {count(matchCount, 'comment matches', 'comments match')} in the whole thread.{' '}
          <a href={`${withQuery(path, { sort, show: showAll && 'all' })}#comments`}>Clear the filter</a>
        </p>
      )}
    </details>
  );
}
