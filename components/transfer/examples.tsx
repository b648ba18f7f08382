import type { ReactNode } from 'react';
import type { Example } from '@/lib/import/summary';
import { anonymous } from '@/lib/thread/view';
import { utc } from '@/lib/time';
import { Name } from '../ui/author';
import { Prose } from '../ui/prose';

/** The comments that a dry run shows. */
export function Examples({ examples }: { examples: Example[] }): ReactNode {
  return (
    <>
      <h2>How the comments will look</h2>
      {examples.map(({ author, createdAt, status, html, page, parent }, index) => (
        <article key={index} className="card">
          <p className="meta">
            <Name person={{ name: author ?? anonymous(), avatar: null }} />
            {createdAt !== null && <span>{utc(createdAt)}</span>}
            {status !== 'visible' && <span className="tag warning">{status}</span>}
          </p>
          <Prose html={html} />
          <p className="in-reply">
            On <bdi>{page.title}</bdi>
            {page.url && page.url !== page.title && (
              <>
                , at <bdi className="url">{page.url}</bdi>
              </>
            )}
            <br />
            {parent ? (
              <>
                In reply to <bdi>{parent.author ?? anonymous()}</bdi>: <bdi>{parent.excerpt || '[deleted]'}</bdi>
              </>
            ) : (
              'At the top level'
            )}
          </p>
        </article>
      ))}
    </>
  );
}
