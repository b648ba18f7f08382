import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { Card } from '@/components/comment/card';
import { DeleteForm } from '@/components/comment/comment-forms';
import { frameViewer } from '@/components/embed/frame-session';
import { privatePage } from '@/components/site/metadata';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, type IdProps } from '@/components/ui/route';
import { t } from '@/lib/language/translate';
import { permalink } from '@/lib/paths';
import { loadDeletionChoices } from '@/lib/comments/details';

export const generateMetadata = privatePage(() => t('Delete comment'));

export default async function DeleteCommentPage(props: IdProps): Promise<ReactNode> {
  const id = await idOf(props);
  const choices = await loadDeletionChoices((await frameViewer()) ?? (await viewerOrLogin()), id);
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
