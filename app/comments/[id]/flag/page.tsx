import type { ReactNode } from 'react';
import { writerOrLogin } from '@/components/account/viewer';
import { flagAction } from '@/components/comment/actions';
import { Card } from '@/components/comment/card';
import { FlagForm } from '@/components/moderation/flag-form';
import { privatePage } from '@/components/site/metadata';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, isAnsweringForm, type IdProps } from '@/components/ui/route';
import { loadCommentDetails } from '@/lib/comments/details';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';

export const generateMetadata = privatePage(() => t('Flag a comment'));

export default async function FlagPage(props: IdProps): Promise<ReactNode> {
  const [id, viewer] = [await idOf(props), await writerOrLogin()];
  const comment = await loadCommentDetails(viewer, id);
  if (!isAnsweringForm()) {
    if (!comment) return <NotFound />;
    if (!comment.canFlag)
      return (
        <Forbidden message={viewer?.ban ?? t('You can flag only other people’s comments.')} back={comment.threadPath} />
      );
  }
  return (
    <>
      <h1>{t('Flag a comment')}</h1>
      {comment && <Card comment={comment.card} />}
      <FlagForm
        action={flagAction}
        permalink={paths.flagComment(id)}
        id={id}
        back={comment?.threadPath ?? paths.home()}
      />
    </>
  );
}
