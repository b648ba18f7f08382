import type { ReactNode } from 'react';
import { count } from '@/lib/count';
import type { PostDetails } from '@/lib/posts/find';
import { Choice } from '../ui/fields';

/** Explains what deleting the post removes. If others have commented, a moderator chooses the scope. */
export function DeleteScope({ post }: { post: PostDetails }): ReactNode {
  const [title, comments] = [<bdi key="title">{post.title}</bdi>, count(post.commentCount, 'comment')];
  if (!post.isDiscussed || post.textStatus === 'deleted') {
    return (
      <p>
        <input type="hidden" name="scope" value="thread" />“{title}” will be deleted
        {post.commentCount > 0 && `, and ${comments} will go with it`}.
      </p>
    );
  }
  if (!post.canModerate) {
    return (
      <p>
        The title and text of “{title}” will be deleted, and so will your name on it. Other people have commented, so
        the comments stay. You can delete your own comments there one by one.
      </p>
    );
  }
  return (
    <fieldset>
      <legend>What should be deleted of “{title}”?</legend>
      <Choice type="radio" name="scope" value="post" isChosen={post.isOwn}>
        Only its title, text and author. A placeholder keeps its {comments} in place.
      </Choice>
      <Choice type="radio" name="scope" value="thread" isChosen={!post.isOwn}>
        The whole thread: {comments} will go with it.
      </Choice>
    </fieldset>
  );
}
