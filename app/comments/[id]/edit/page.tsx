import type { ReactNode } from 'react';
import { writerOrLogin } from '@/components/account/viewer';
import { EditForm } from '@/components/comment/comment-forms';
import { frameViewer } from '@/components/embed/frame-session';
import { privatePage } from '@/components/site/metadata';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, isAnsweringForm, type IdProps } from '@/components/ui/route';
import { loadCommentDetails } from '@/lib/comments/details';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';

export const generateMetadata = privatePage(() => t('Edit comment'));

export default async function EditCommentPage(props: IdProps): Promise<ReactNode> {
  const [id, viewer] = [await idOf(props), (await frameViewer()) ?? (await writerOrLogin())];
  const comment = await loadCommentDetails(viewer, id);
  if (!isAnsweringForm()) {
    if (!comment) return <NotFound />;
    if (comment.whyNoEdit) return <Forbidden message={comment.whyNoEdit} back={comment.threadPath} />;
  }
  return (
    <>
      <h1>{t('Edit comment')}</h1>
      <p className="quiet">{t('Readers can open a comment’s earlier versions.')}</p>
      <EditForm viewer={viewer} id={id} source={comment?.source} cancelTo={comment?.threadPath ?? paths.home()} />
    </>
  );
}
