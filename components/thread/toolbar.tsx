import type { ReactNode } from 'react';
import { withQuery } from '@/lib/core/urls/url';
import { t } from '@/lib/core/language/translate';
import { viewParameters, type ThreadOptions } from '@/lib/thread/options';
import { sortName, SORTS } from '@/lib/thread/tree/order';
import { Tabs } from '../ui/tabs';

export function SortTabs({ path, options }: { path: string; options: ThreadOptions }): ReactNode {
  const tabs = SORTS.map((sort) => ({
    name: sortName(sort),
    href: `${withQuery(path, { ...viewParameters(options), sort })}#comments`,
    isCurrent: sort === options.sort,
  }));
  return <Tabs label={t('Order of comments')} tabs={tabs} />;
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
      <summary>{t('filter', { $context: 'verb, beside the tabs of a thread' })}</summary>
      <form action={`${path}#comments`} className="filters" role="search" aria-label={t('This thread')}>
        <input type="hidden" name="sort" value={sort} />
        {showAll && <input type="hidden" name="show" value="all" />}
        <label>
          {t('Words')} <input type="search" name="q" defaultValue={filter?.words} dir="auto" />
        </label>
        <label>
          {t('Author')} <input name="author" defaultValue={filter?.author} dir="auto" />
        </label>
        {isSignedIn && (
          <label className="choice">
            <input type="checkbox" name="new" value="1" defaultChecked={filter?.onlyNew} />{' '}
            {t('New only', { $context: 'comments' })}
          </label>
        )}
        <label className="choice">
          <input type="checkbox" name="only" value="1" defaultChecked={filter?.matchesOnly} />{' '}
          {t('Matches alone', { $context: 'only the comments that match, without their parents' })}
        </label>
        <button className="plain">{t('Filter', { $context: 'verb' })}</button>
      </form>
      {matchCount !== undefined && (
        <p role="status">
          {t('{count, plural, one {# comment matches} other {# comments match}} in the whole thread.', {
            count: matchCount,
          })}{' '}
          <a href={`${withQuery(path, { sort, show: showAll && 'all' })}#comments`}>{t('Clear the filter')}</a>
        </p>
      )}
    </details>
  );
}
