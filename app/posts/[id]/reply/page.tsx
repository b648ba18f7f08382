import type { ReactNode } from 'react';
import { writerOrLogin } from '@/components/account/viewer';
import { ReplyForm } from '@/components/comment/comment-forms';
import { privateMetadata } from '@/components/site/metadata';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, isAnsweringForm, type IdProps } from '@/components/ui/route';
import { loadPostDetails } from '@/lib/posts/find';

export const metadata = privateMetadata('Add a comment');

export default async function CommentOnPostPage(props: IdProps): Promise<ReactNode> {
  const [id, viewer] = [await idOf(props), await writerOrLogin()];
  const post = await loadPostDetails(viewer, id);
  const back = `/posts/${id}`;
  if (!isAnsweringForm()) {
    if (!post) return <NotFound />;
    if (post.whyClosed) return <Forbidden message={post.whyClosed} back={back} />;
  }
  return (
    <>
      <h1 className="small">Comment on {post ? <bdi>{post.title}</bdi> : 'a post'}</h1>
      <ReplyForm viewerId={viewer?.id} postId={id} cancel={<a href={back}>Cancel</a>} autoFocus />
    </>
  );
}
