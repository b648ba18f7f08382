'use client';

// Next puts the not-found page in the payload of every page. As a client component, it is only named there.
import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { rich } from './rich';

export function NothingHere({ message }: { message?: string }): ReactNode {
  return (
    <>
      <h1>{t('Not found')}</h1>
      <p data-problem>
        {message ?? t('There is nothing at this URL. It may have been deleted, or the link may be mistyped.')}
      </p>
      <p>
        {rich('Go to the <posts>list of posts</posts>, or <search>search the site</search>.', {
          posts: <a href={paths.home()} />,
          search: <a href={paths.search()} />,
        })}
      </p>
    </>
  );
}
