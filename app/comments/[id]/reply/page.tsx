import type { ReactNode } from 'react';
import { currentViewer, writerOrLogin } from '@/components/account/viewer';
import { Card } from '@/components/comment/card';
import { ReplyForm } from '@/components/comment/comment-forms';
import { atComment, wayBack } from '@/components/embed/way-back';
import { privateMetadata } from '@/components/site/metadata';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, isAnsweringForm, type IdProps, type QueryProps } from '@/components/ui/route';
import { paths, permalink } from '@/lib/paths';
import { loadCommentDetails } from '@/lib/comments/details';

export const metadata = privateMetadata('Reply');

export default async function ReplyPage(props: IdProps & QueryProps): Promise<ReactNode> {
  const id = await idOf(props);
  const parent = await loadCommentDetails(await currentViewer(), id);
  if (!parent && !isAnsweringForm()) return <NotFound />;
  const viewer = await writerOrLogin();
  if (parent?.whyNoReply && !isAnsweringForm()) return <Forbidden message={parent.whyNoReply} back={permalink(id)} />;
  const back = await wayBack(await props.searchParams);
  const cancelTo = back ? atComment(back, id) : (parent?.threadPath ?? paths.home());
  return (
    <>
      <h1>Reply</h1>
      {parent && <Card comment={parent.card} />}
      <ReplyForm
        viewerId={viewer?.id}
        postId={parent?.card.postId}
        parentId={id}
        back={back}
        cancelTo={cancelTo}
        autoFocus
      />
    </>
  );
}
