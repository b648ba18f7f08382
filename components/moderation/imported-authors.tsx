import type { ReactNode } from 'react';
import type { Viewer } from '@/lib/accounts/viewer';
import { postsAndComments } from '@/lib/count';
import type { ImportedAuthor } from '@/lib/moderation/imported-authors';
import type { Paged } from '@/lib/paging';
import { paths } from '@/lib/paths';
import { Name } from '../ui/author';
import { Hidden, Input } from '../ui/fields';
import { Form } from '../ui/form';
import { Pager } from '../ui/pager';
import { assignAuthorAction } from './actions';

export function ImportedAuthorList({ authors, find }: { authors: Paged<ImportedAuthor>; find: string }): ReactNode {
  return (
    <>
      <form className="filters" action={paths.adminAuthors()}>
        <label>
          Name <input name="q" type="search" defaultValue={find} />
        </label>
        <button className="plain">Filter</button>
      </form>
      {authors.items.map(({ name, postCount, commentCount }) => (
        <p key={name} className="card meta row">
          <Name person={{ name, avatar: null }} />
          <a href={paths.search({ author: name })}>{postsAndComments(postCount, commentCount)}</a>
          <a className="action" href={paths.adminAuthors({ name })}>
            Give to a member…
          </a>
        </p>
      ))}
      {authors.items.length === 0 && (
        <p className="empty">
          No imported author matches. Try another name, or <a href={paths.adminImport()}>import comments</a>.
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
  return (
    <Form action={assignAuthorAction} className="narrow">
      <p>
        The member gets {author ? postsAndComments(author.postCount, author.commentCount) : 'all'} under the name{' '}
        <b>
          <bdi>{name}</bdi>
        </b>
        , and can then edit and delete them. On other sites anyone could type any name, so{' '}
        <a href={paths.search({ author: name })}>look at them</a> first. The log can undo this, except for what the
        member has edited by then.
      </p>
      <Hidden name="name" value={name} />
      <Input name="member" label="Member" hint="Their name on this site." defaultValue={viewer.name} required />
      <div className="buttons">
        <button>Give to this member</button>
        <a href={paths.adminAuthors()}>Cancel</a>
      </div>
    </Form>
  );
}
