import type { ReactNode } from 'react';
import { writerOrLogin } from '@/components/account/viewer';
import { FlagForm } from '@/components/moderation/flag-form';
import { flagPostAction } from '@/components/post/actions';
import { privatePage } from '@/components/site/metadata';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import { idOf, isAnsweringForm, type IdProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { loadPostDetails } from '@/lib/posts/find';

export const generateMetadata = privatePage(() => t('Flag a post'));

export default async function FlagPostPage(props: IdProps): Promise<ReactNode> {
  const [id, viewer] = [await idOf(props), await writerOrLogin()];
  const [post, back] = [await loadPostDetails(viewer, id), paths.post(id)];
  if (!post?.canFlag && !isAnsweringForm()) {
    const message = viewer?.ban ?? t('You can flag only other people’s visible posts.');
    return post ? <Forbidden message={message} back={back} /> : <NotFound />;
  }
  return (
    <>
      <h1 className="small">
        {post ? rich('Flag “{title}”', { $context: 'verb', title: <bdi>{post.title}</bdi> }) : t('Flag a post')}
      </h1>
      <FlagForm action={flagPostAction} permalink={paths.flagPost(id)} id={id} back={back} />
    </>
  );
}
