import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { Card } from '@/components/comment/card';
import { DeleteForm } from '@/components/comment/comment-forms';
import { frameViewer } from '@/components/embed/frame-session';
import { privatePage } from '@/components/site/metadata';
import { currentPlace } from '@/components/thread/place';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, isAnsweringForm, type IdProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { permalink } from '@/lib/core/urls/paths';
import { loadDeletionChoices } from '@/lib/comments/details';
import { currentRequest } from '@/lib/core/request';
import { keepingPlace } from '@/lib/thread/place';

export const generateMetadata = privatePage(() => t('Delete comment'));

export default async function DeleteCommentPage(props: IdProps): Promise<ReactNode> {
  const id = await idOf(props);
  const choices = await loadDeletionChoices((await frameViewer()) ?? (await viewerOrLogin()), id);
  // The browser's Back button leads here after the comment has been deleted.
  const place = currentRequest().sender === 'browser' && !isAnsweringForm() && currentPlace();
  if (!choices && place) redirect(keepingPlace(permalink(id, { at: id }), place));
  if (!choices) return <NotFound />;
  if (choices === 'forbidden') {
    return <Forbidden message={t('Only its author or a moderator can delete a comment.')} back={permalink(id)} />;
  }
  return (
    <>
      <h1>{t('Delete comment')}</h1>
      {choices.card && <Card comment={choices.card} />}
      <DeleteForm id={id} choices={choices} cancelTo={permalink(id)} />
    </>
  );
}
