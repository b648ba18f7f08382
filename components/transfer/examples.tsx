import type { ReactNode } from 'react';
import type { Example } from '@/lib/transfer/import-summary';
import { formatDateTime } from '@/lib/core/language/format';
import { t } from '@/lib/core/language/translate';
import { statusName } from '../comment/status-name';
import { Name } from '../ui/author';
import { Prose } from '../ui/prose';
import { rich } from '../ui/rich';
import { anonymous } from '@/lib/access/identity';

/** The comments that a dry run shows. */
export function Examples({ examples }: { examples: Example[] }): ReactNode {
  return (
    <>
      <h2>{t('How the comments will look')}</h2>
      {examples.map(({ author, createdAt, status, html, page, parent }, index) => (
        <article key={index} className="card">
          <p className="meta">
            <Name person={{ name: author ?? anonymous(), avatar: null }} />
            {createdAt !== null && <span>{formatDateTime(createdAt)}</span>}
            {status !== 'visible' && <span className="tag warning">{statusName(status)}</span>}
          </p>
          <Prose html={html} />
          <p className="in-reply">
            {page.url && page.url !== page.title
              ? rich('On {title}, at {url}', {
                  title: <bdi>{page.title}</bdi>,
                  url: (
                    <bdi className="url" translate="no">
                      {page.url}
                    </bdi>
                  ),
                })
              : rich('On {title}', { title: <bdi>{page.title}</bdi>, $context: 'the page that a comment is on' })}
            <br />
            {parent
              ? rich('In reply to {author}: {excerpt}', {
                  author: <bdi>{parent.author ?? anonymous()}</bdi>,
                  excerpt: <bdi>{parent.excerpt || t('[deleted]')}</bdi>,
                })
              : t('At the top level')}
          </p>
        </article>
      ))}
    </>
  );
}
