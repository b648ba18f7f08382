import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import type { PostDetails } from '@/lib/posts/find';
import { Choice } from '../form/fields';
import { rich } from '../ui/rich';

/** Explains what deleting the post removes. If others have commented, a moderator chooses the scope. */
export function DeleteScope({ post }: { post: PostDetails }): ReactNode {
  const [title, comments] = [<bdi key="title">{post.title}</bdi>, post.commentCount];
  if (!post.isDiscussed || post.textStatus === 'deleted') {
    return (
      <p>
        <input type="hidden" name="scope" value="thread" />
        {comments > 0
          ? rich(
              '“{title}” will be deleted, and {comments, plural, one {# comment} other {# comments}} will go with it.',
              { title, comments },
            )
          : rich('“{title}” will be deleted.', { title })}
      </p>
    );
  }
  if (!post.canModerate) {
    return (
      <p>
        {rich(
          'The title and text of “{title}” will be deleted, and so will your name on it. Other people have commented, so the comments stay. You can delete your own comments there one by one.',
          { title },
        )}
      </p>
    );
  }
  return (
    <fieldset>
      <legend>{rich('What should be deleted of “{title}”?', { title })}</legend>
      <Choice type="radio" name="scope" value="post" isChosen={post.isOwn}>
        {t(
          'Only its title, text and author. A placeholder keeps its {comments, plural, one {# comment} other {# comments}} in place.',
          { comments },
        )}
      </Choice>
      <Choice type="radio" name="scope" value="thread" isChosen={!post.isOwn}>
        {t('The whole thread: {comments, plural, one {# comment} other {# comments}} will go with it.', { comments })}
      </Choice>
    </fieldset>
  );
}
