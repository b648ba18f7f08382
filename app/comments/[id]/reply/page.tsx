import type { ReactNode } from 'react';
import { Card } from '@/components/comment/card';
import { ReplyForm } from '@/components/comment/comment-forms';
import { unsentTextIn } from '@/components/comment/write-first';
import { threadViewer } from '@/components/embed/frame-session';
import { articleReturnUrl } from '@/components/embed/article-url';
import { privatePage } from '@/components/site/metadata';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, isAnsweringForm, type IdProps, type QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { paths, permalink } from '@/lib/core/urls/paths';
import { loadCommentDetails } from '@/lib/comments/details';
import { atComment } from '@/lib/embed/page';

export const generateMetadata = privatePage(() => t('Reply', { $context: 'verb' }));

export default async function ReplyPage(props: IdProps & QueryProps): Promise<ReactNode> {
  const [id, query, viewer] = [await idOf(props), await props.searchParams, await threadViewer()];
  const [parent, unsent] = [await loadCommentDetails(viewer, id), await unsentTextIn(query)];
  if (!unsent && !isAnsweringForm()) {
    if (!parent) return <NotFound />;
    if (parent.whyNoReply) return <Forbidden message={parent.whyNoReply} back={permalink(id)} />;
  }
  const back = await articleReturnUrl(query);
  const cancelTo = back ? atComment(back, id) : (parent?.threadPath ?? paths.home());
  return (
    <>
      <h1>{t('Reply', { $context: 'verb' })}</h1>
      {parent && <Card comment={parent.card} />}
      <ReplyForm
        viewer={viewer}
        unsent={unsent}
        postId={parent?.card.postId}
        parentId={id}
        back={back}
        cancelTo={cancelTo}
        autoFocus
      />
    </>
  );
}
