import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { lockPostAction } from '@/components/moderation/actions';
import { privatePage } from '@/components/site/metadata';
import { Hidden, Input } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { SubmitOrCancel } from '@/components/form/submit-or-cancel';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import { idOf, type IdProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { loadPostDetails } from '@/lib/posts/find';

export const generateMetadata = privatePage(() => t('Lock thread'));

export default async function LockPostPage(props: IdProps): Promise<ReactNode> {
  const post = await loadPostDetails(await viewerOrLogin(), await idOf(props));
  if (!post) return <NotFound />;
  const back = paths.post(post.id);
  if (!post.canModerate) return <Forbidden message={t('Only moderators can lock a thread.')} back={back} />;
  return (
    <>
      <h1>{post.isLocked ? t('Unlock this thread?') : t('Lock this thread?')}</h1>
      <p>
        {rich('While “{title}” is locked, only moderators can comment or edit there.', {
          title: <bdi>{post.title}</bdi>,
        })}
      </p>
      <Form action={lockPostAction}>
        <Hidden name="id" value={post.id} />
        <Input name="reason" label={t('Reason')} hint={t('Optional. It goes in the log.')} />
        <SubmitOrCancel name={post.isLocked ? 'unlock' : 'lock'} back={back}>
          {post.isLocked ? t('Unlock thread') : t('Lock thread')}
        </SubmitOrCancel>
      </Form>
    </>
  );
}
