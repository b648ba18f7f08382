import type { ReactNode } from 'react';
import { writerOrLogin } from '@/components/account/viewer';
import { ReplyForm } from '@/components/comment/comment-forms';
import { wayBack } from '@/components/embed/way-back';
import { privateMetadata } from '@/components/site/metadata';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, isAnsweringForm, type IdProps, type QueryProps } from '@/components/ui/route';
import { paths } from '@/lib/paths';
import { loadPostDetails } from '@/lib/posts/find';

export const metadata = privateMetadata('Add a comment');

export default async function CommentOnPostPage(props: IdProps & QueryProps): Promise<ReactNode> {
  const [id, viewer] = [await idOf(props), await writerOrLogin()];
  const post = await loadPostDetails(viewer, id);
  const article = await wayBack(await props.searchParams);
  const back = article ?? paths.post(id);
  if (!isAnsweringForm()) {
    if (!post) return <NotFound />;
    if (post.whyClosed) return <Forbidden message={post.whyClosed} back={back} />;
  }
  return (
    <>
      <h1 className="small">Comment on {post ? <bdi>{post.title}</bdi> : 'a post'}</h1>
      <ReplyForm viewerId={viewer?.id} postId={id} back={article} cancelTo={back} autoFocus />
    </>
  );
}
