import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { deletePostAction } from '@/components/post/actions';
import { privateMetadata } from '@/components/site/metadata';
import { Hidden, Input } from '@/components/ui/fields';
import { Form } from '@/components/ui/form';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, type IdProps } from '@/components/ui/route';
import { count } from '@/lib/count';
import { loadPostDetails } from '@/lib/posts/find';

export const metadata = privateMetadata('Delete post');

export default async function DeletePostPage(props: IdProps): Promise<ReactNode> {
  const post = await loadPostDetails(await viewerOrLogin(), await idOf(props));
  if (!post) return <NotFound />;
  const back = `/posts/${post.id}`;
  if (!post.canDelete) return <Forbidden message="Only its author or a moderator can delete a post." back={back} />;
  return (
    <>
      <h1>Delete this post?</h1>
      <p>
        “<bdi>{post.title}</bdi>” will be deleted, and {count(post.commentCount, 'comment')} will go with it.
      </p>
      <Form action={deletePostAction}>
        <Hidden name="id" value={post.id} />
        {!post.isOwn && <Input name="reason" label="Reason" hint="The author is told this." />}
        <div className="buttons">
          <button className="danger">Delete post</button>
          <a href={back}>Cancel</a>
        </div>
      </Form>
    </>
  );
}
