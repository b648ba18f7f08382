import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { markAction } from '@/components/comment/actions';
import { Card } from '@/components/comment/card';
import { MARKS, type Mark } from '@/components/comment/marks';
import { privatePage } from '@/components/site/metadata';
import { Form } from '@/components/form/form';
import { SubmitOrCancel } from '@/components/form/submit-or-cancel';
import { NotFound } from '@/components/ui/problem';
import { idOf, type IdProps, type QueryProps } from '@/components/ui/route';
import { loadCommentDetails } from '@/lib/comments/details';
import { t } from '@/lib/core/language/translate';
import { queryChoice } from '@/lib/core/urls/url';

export const generateMetadata = privatePage(() => t('Save or mute'));

function wordsFor(mark: Mark): { question: string; button: string } {
  return {
    save: { question: t('Save this comment?'), button: t('Save this comment') },
    unsave: { question: t('Unsave this comment?'), button: t('Unsave this comment') },
    mute: { question: t('Mute this author?'), button: t('Mute this author') },
    unmute: { question: t('Unmute this author?'), button: t('Unmute this author') },
  }[mark];
}

export default async function MarkCommentPage(props: IdProps & QueryProps): Promise<ReactNode> {
  const comment = await loadCommentDetails(await viewerOrLogin(), await idOf(props));
  if (!comment) return <NotFound />;
  const mark = queryChoice(await props.searchParams, 'as', MARKS) ?? 'save';
  const { question, button } = wordsFor(mark);
  return (
    <>
      <h1>{question}</h1>
      <Card comment={comment.card} />
      <Form action={markAction}>
        <input type="hidden" name="back" value={comment.threadPath} />
        <SubmitOrCancel name={mark} value={comment.card.id} autoFocus back={comment.threadPath}>
          {button}
        </SubmitOrCancel>
      </Form>
    </>
  );
}
