import type { ReactNode } from 'react';
import type { Viewer } from '@/lib/access/viewer';
import { postsAndComments } from '@/lib/core/count';
import { t } from '@/lib/core/language/translate';
import type { ImportedAuthor } from '@/lib/moderation/members/imported-authors';
import type { Paged } from '@/lib/core/paging';
import { paths } from '@/lib/core/urls/paths';
import { Name } from '../ui/author';
import { Hidden, Input } from '../form/fields';
import { Form } from '../form/form';
import { SubmitOrCancel } from '../form/submit-or-cancel';
import { Pager } from '../ui/pager';
import { rich } from '../ui/rich';
import { assignAuthorAction } from './actions';

export function ImportedAuthorList({ authors, find }: { authors: Paged<ImportedAuthor>; find: string }): ReactNode {
  return (
    <>
      <form className="filters" action={paths.adminAuthors()}>
        <label>
          {t('Name')} <input name="q" type="search" defaultValue={find} />
        </label>
        <button className="plain">{t('Filter', { $context: 'verb' })}</button>
      </form>
      {authors.items.map(({ name, postCount, commentCount }) => (
        <p key={name} className="card meta row">
          <Name person={{ name, avatar: null }} />
          <a href={paths.search({ author: name })}>{postsAndComments(postCount, commentCount)}</a>
          <a className="action" href={paths.adminAuthors({ name })}>
            {t('Give to a member…')}
          </a>
        </p>
      ))}
      {authors.items.length === 0 && (
        <p className="empty">
          {rich('No imported author matches. Try another name, or <a>import comments</a>.', {
            a: <a href={paths.adminImport()} />,
          })}
        </p>
      )}
      <Pager of={authors} path={paths.adminAuthors()} parameters={{ q: find }} />
    </>
  );
}

interface FormProps {
  name: string;
  author?: ImportedAuthor;
  viewer: Viewer;
}

export function AssignAuthorForm({ name, author, viewer }: FormProps): ReactNode {
  const shownName = (
    <b>
      <bdi>{name}</bdi>
    </b>
  );
  return (
    <Form action={assignAuthorAction} className="narrow">
      <p>
        {author
          ? rich('The member gets {postsAndComments} under the name {name}, and can then edit and delete them.', {
              postsAndComments: postsAndComments(author.postCount, author.commentCount),
              name: shownName,
            })
          : rich('The member gets all under the name {name}, and can then edit and delete them.', {
              name: shownName,
            })}{' '}
        {rich(
          'On other sites anyone could type any name, so <a>look at them</a> first. The log can undo this, except for what the member has edited by then.',
          { a: <a href={paths.search({ author: name })} /> },
        )}
      </p>
      <Hidden name="name" value={name} />
      <Input
        name="member"
        label={t('Member')}
        hint={t('Their name on this site.')}
        defaultValue={viewer.name}
        required
      />
      <SubmitOrCancel back={paths.adminAuthors()}>{t('Give to this member')}</SubmitOrCancel>
    </Form>
  );
}
