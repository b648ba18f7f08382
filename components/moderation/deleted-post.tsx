import type { ReactNode } from 'react';
import { personOf } from '@/lib/access/person';
import { t } from '@/lib/core/language/translate';
import type { DeletedPost } from '@/lib/moderation/deleted-post';
import { paths } from '@/lib/core/urls/paths';
import { translatedTitle } from '@/lib/access/visibility';
import { tagsIn } from '@/lib/posts/tags/names';
import { Author } from '../ui/author';
import { Hidden, Input } from '../form/fields';
import { Form } from '../form/form';
import { Prose } from '../ui/prose';
import { rich } from '../ui/rich';
import { Time } from '../ui/time';
import { restorePostAction } from './actions';

function whatRestoringDoes({ restoresOnlyThread, wasDraft }: DeletedPost): string {
  if (restoresOnlyThread) return t('Restoring brings back only its thread, because its text was deleted separately.');
  return wasDraft ? t('Restoring it makes it a draft again.') : t('Restoring it makes it public.');
}

/** A deleted post in full, and the form that restores it. */
export function DeletedPostReview({ post }: { post: DeletedPost }): ReactNode {
  const { id, html, tagList, reason, deletedBy, withThread, commentCount } = post;
  return (
    <Form action={restorePostAction}>
      <article className="card">
        <p className="meta">
          <span className="tag">{t('Deleted post')}</span>
          {post.author !== null && <Author person={personOf(post)} />}
          <Time at={post.createdAt} />
        </p>
        <h2 dir="auto">{translatedTitle(post.title)}</h2>
        {html && <Prose html={html} />}
        {tagList && <p className="quiet">{rich('Tags: {tags}', { tags: <bdi>{tagsIn(tagList).join(', ')}</bdi> })}</p>}
        {post.isErased && <p className="why">{t('This post has been erased for good.')}</p>}
        {deletedBy && <p className="why">{rich('Deleted by {name}.', { name: <bdi>{deletedBy}</bdi> })}</p>}
        {reason && <p className="why">{rich('Reason: {reason}', { reason: <bdi>{reason}</bdi> })}</p>}
      </article>
      <Hidden name="id" value={id} />
      {post.canRestore && (
        <>
          <p>
            {whatRestoringDoes(post)}{' '}
            {withThread &&
              commentCount > 0 &&
              t('{count, plural, one {# comment comes} other {# comments come}} back with it.', {
                count: commentCount,
              })}
          </p>
          <Input name="reason" label={t('Reason (optional)')} />
        </>
      )}
      <div className="buttons">
        {post.canRestore && <button>{t('Restore this post')}</button>}
        <a href={paths.adminLog()}>{t('Moderation log')}</a>
      </div>
    </Form>
  );
}
