import type { ReactNode } from 'react';
import { currentViewer } from '@/components/account/viewer';
import { privatePage } from '@/components/site/metadata';
import { BackLink } from '@/components/thread/place';
import { Author } from '@/components/ui/author';
import { Pager } from '@/components/ui/pager';
import { NotFound } from '@/components/ui/problem';
import { Prose } from '@/components/ui/prose';
import { idOf, type IdProps, type QueryProps } from '@/components/ui/route';
import { Time } from '@/components/ui/time';
import { personOf } from '@/lib/access/person';
import { t } from '@/lib/core/language/translate';
import { paths, permalink } from '@/lib/core/urls/paths';
import { queryPage } from '@/lib/core/urls/url';
import { loadHistory } from '@/lib/comments/details';

export const generateMetadata = privatePage(() => t('History of a comment'));

export default async function HistoryPage(props: IdProps & QueryProps): Promise<ReactNode> {
  const history = await loadHistory(await currentViewer(), await idOf(props), queryPage(await props.searchParams));
  if (!history) return <NotFound />;
  const { card, items, page } = history;
  const current = { number: 0, writtenAt: card.editedAt ?? card.createdAt, html: card.html };
  const versions = page === 1 ? [current, ...items] : items;
  return (
    <>
      <h1>{t('History of a comment')}</h1>
      <p className="meta">
        <Author person={personOf(card)} />
        <BackLink href={permalink(card.id)}>{t('see it in its thread')}</BackLink>
      </p>
      {versions.map(({ number, writtenAt, html }) => (
        <article key={number} className="card">
          <p className="meta">
            <b>{number === 0 ? t('Current version') : t('Version {number, number}', { number })}</b>
            <Time at={writtenAt} />
          </p>
          <Prose html={html} />
        </article>
      ))}
      <Pager of={history} path={paths.commentHistory(card.id)} />
    </>
  );
}
