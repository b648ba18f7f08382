import type { ReactNode } from 'react';
import { nothingToMove, type Move, type Moved } from '@/lib/embed/move-threads';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { Hidden, Input } from '../form/fields';
import { Form } from '../form/form';
import { Alert } from '../ui/alert';
import { rich } from '../ui/rich';
import { moveThreadsAction } from './actions';

/** A GET form, because it only asks for a dry run. */
export function MoveForm({ move, error }: { move: Move; error?: string }): ReactNode {
  return (
    <form action={paths.moveThreads()} className="narrow">
      {error && <Alert>{error}</Alert>}
      <Input
        name="from"
        label={t('Old place')}
        hint={t('Such as https://old.example.com or /blog. For imported pages that are only paths, it is /.')}
        defaultValue={move.from}
        required
      />
      <Input
        name="to"
        label={t('New place')}
        hint={t('Such as https://new.example.com or /posts.')}
        defaultValue={move.to}
        required
      />
      <p className="buttons">
        <button className="plain">{t('Dry run')}</button>
      </p>
    </form>
  );
}

export function MovePreview({ move, moved }: { move: Move; moved: Moved }): ReactNode {
  const { threadCount, threads, warnings } = moved;
  if (threadCount === 0) {
    return (
      <p className="notice" role="status">
        {nothingToMove()}
      </p>
    );
  }
  return (
    <Form action={moveThreadsAction}>
      <p className="notice" role="status">
        <b>{t('Dry run: nothing was changed.')}</b>{' '}
        {t('{count, plural, one {# thread} other {# threads}} would move.', { count: threadCount })}
      </p>
      {warnings.map((warning) => (
        <p key={warning} className="why url">
          {warning}
        </p>
      ))}
      {threads.map(({ id, title, from, to }) => (
        <article key={id} className="card">
          <p>
            <a href={paths.post(id)} dir="auto">
              {title}
            </a>
          </p>
          <p className="in-reply url">
            {rich('From {oldUrl}{lineBreak}to {newUrl}', {
              oldUrl: <bdi translate="no">{from}</bdi>,
              lineBreak: <br />,
              newUrl: <bdi translate="no">{to}</bdi>,
            })}
          </p>
        </article>
      ))}
      {threadCount > threads.length && (
        <p className="quiet">
          {t('and {count, plural, one {# other} other {# others}}', {
            count: threadCount - threads.length,
            $context: 'after a list of posts',
          })}
        </p>
      )}
      <Hidden name="from" value={move.from} />
      <Hidden name="to" value={move.to} />
      <p className="buttons">
        <button>{t('Move {count, plural, one {# thread} other {# threads}}', { count: threadCount })}</button>
      </p>
    </Form>
  );
}
