import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { pinPostAction } from '@/components/moderation/actions';
import { privatePage } from '@/components/site/metadata';
import { Hidden } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { SubmitOrCancel } from '@/components/form/submit-or-cancel';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import { idOf, type IdProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { loadPostDetails } from '@/lib/posts/find';

export const generateMetadata = privatePage(() => t('Pin post'));

export default async function PinPostPage(props: IdProps): Promise<ReactNode> {
  const post = await loadPostDetails(await viewerOrLogin(), await idOf(props));
  if (!post) return <NotFound />;
  const back = paths.post(post.id);
  if (!post.canModerate) return <Forbidden message={t('Only moderators can pin a post.')} back={back} />;
  return (
    <>
      <h1>{post.isPinned ? t('Unpin this post?') : t('Pin this post?')}</h1>
      <p>
        {rich('While “{title}” is pinned, it stands at the top of the front page.', { title: <bdi>{post.title}</bdi> })}
      </p>
      <Form action={pinPostAction}>
        <Hidden name="id" value={post.id} />
        <SubmitOrCancel name={post.isPinned ? 'unpin' : 'pin'} back={back}>
          {post.isPinned ? t('Unpin post') : t('Pin post')}
        </SubmitOrCancel>
      </Form>
    </>
  );
}
