import type { ReactNode } from 'react';
import { currentViewer } from '@/components/account/viewer';
import { privateMetadata } from '@/components/site/metadata';
import { Author } from '@/components/ui/author';
import { NotFound } from '@/components/ui/problem';
import { Prose } from '@/components/ui/prose';
import { idOf, type IdProps } from '@/components/ui/route';
import { Time } from '@/components/ui/time';
import { permalink } from '@/lib/address';
import { loadHistory } from '@/lib/comments/details';

export const metadata = privateMetadata('History of a comment');

export default async function HistoryPage(props: IdProps): Promise<ReactNode> {
  const history = await loadHistory(await currentViewer(), await idOf(props));
  if (!history) return <NotFound />;
  const { card, earlier } = history;
  const versions = [{ writtenAt: card.editedAt ?? card.createdAt, html: card.html }, ...earlier];
  return (
    <>
      <h1>History of a comment</h1>
      <p className="meta">
        <Author id={card.authorId} name={card.author} />
        <a href={permalink(card.id)}>see it in its thread</a>
      </p>
      {versions.map(({ writtenAt, html }, index) => (
        <article key={index} className="card">
          <p className="meta">
            <b>{index === 0 ? 'Current version' : `Version ${versions.length - index}`}</b>
            <Time at={writtenAt} />
          </p>
          <Prose html={html} />
        </article>
      ))}
    </>
  );
}
