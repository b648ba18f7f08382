import type { ReactNode } from 'react';
import { withQuery, type Parameters } from '@/lib/core/urls/url';
import { t } from '@/lib/core/language/translate';

interface Props {
  of: { page: number; hasMore: boolean };
  path: string;
  parameters?: Parameters;
}

export function Pager({ of: { page, hasMore }, path, parameters }: Props): ReactNode {
  if (page === 1 && !hasMore) return null;
  const href = (to: number): string => withQuery(path, { ...parameters, page: to > 1 && to });
  return (
    <nav className="pager" aria-label={t('Pages')}>
      {page > 1 && (
        <a href={href(page - 1)} rel="prev">
          {t('← Previous page')}
        </a>
      )}
      <span>{t('Page {page, number}', { page })}</span>
      {hasMore && (
        <a href={href(page + 1)} rel="next">
          {t('Next page →')}
        </a>
      )}
    </nav>
  );
}
