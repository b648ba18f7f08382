import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { markAction } from '@/components/comment/actions';
import { Card } from '@/components/comment/card';
import { MARKS } from '@/components/comment/marks';
import { privatePage } from '@/components/site/metadata';
import { Form } from '@/components/ui/form';
import { NotFound } from '@/components/ui/problem';
import { idOf, type IdProps, type QueryProps } from '@/components/ui/route';
import { loadCommentDetails } from '@/lib/comments/details';
import { t } from '@/lib/language/translate';
import { queryChoice } from '@/lib/url';

export const generateMetadata = privatePage(() => t('Save or mute'));

const WORDS = {
  save: 'Save this comment',
  unsave: 'Unsave this comment',
  mute: 'Mute this author',
  unmute: 'Unmute this author',
};

export default async function MarkCommentPage(props: IdProps & QueryProps): Promise<ReactNode> {
  const comment = await loadCommentDetails(await viewerOrLogin(), await idOf(props));
  if (!comment) return <NotFound />;
  const mark = queryChoice(await props.searchParams, 'as', MARKS) ?? 'save';
  return (
    <>
      <h1>{WORDS[mark]}?</h1>
      <Card comment={comment.card} />
      <Form action={markAction}>
        <input type="hidden" name="back" value={comment.threadPath} />
        <div className="buttons">
          <button name={mark} value={comment.card.id} autoFocus>
            {WORDS[mark]}
          </button>
          <a href={comment.threadPath}>Cancel</a>
        </div>
      </Form>
    </>
  );
}
