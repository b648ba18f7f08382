import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { deletePostAction } from '@/components/post/actions';
import { DeleteScope } from '@/components/post/delete-scope';
import { privatePage } from '@/components/site/metadata';
import { Hidden, Input } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { SubmitOrCancel } from '@/components/form/submit-or-cancel';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, type IdProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { loadPostDetails } from '@/lib/posts/find';

export const generateMetadata = privatePage(() => t('Delete post'));

export default async function DeletePostPage(props: IdProps): Promise<ReactNode> {
  const post = await loadPostDetails(await viewerOrLogin(), await idOf(props));
  if (!post) return <NotFound />;
  const back = paths.post(post.id);
  if (!post.canDelete)
    return <Forbidden message={t('Only its author or a moderator can delete a post.')} back={back} />;
  return (
    <>
      <h1>{t('Delete this post?')}</h1>
      <Form action={deletePostAction}>
        <Hidden name="id" value={post.id} />
        <DeleteScope post={post} />
        {!post.isDraft && <p className="quiet">{t('Moderators can undo a delete until its text is erased.')}</p>}
        {!post.isOwn && <Input name="reason" label={t('Reason')} hint={t('The author is told this.')} />}
        <SubmitOrCancel className="danger" back={back}>
          {t('Delete post')}
        </SubmitOrCancel>
      </Form>
    </>
  );
}
