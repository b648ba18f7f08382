import type { ReactNode } from 'react';
import { writerOrLogin } from '@/components/account/viewer';
import { PostForm } from '@/components/post/post-form';
import { privatePage } from '@/components/site/metadata';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { idOf, isAnsweringForm, type IdProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { loadPostDetails } from '@/lib/posts/find';

export const generateMetadata = privatePage(() => t('Edit post'));

export default async function EditPostPage(props: IdProps): Promise<ReactNode> {
  const [id, viewer] = [await idOf(props), await writerOrLogin()];
  const post = await loadPostDetails(viewer, id);
  if (!post?.source && !isAnsweringForm()) {
    return post?.whyNoEdit ? <Forbidden message={post.whyNoEdit} back={paths.post(id)} /> : <NotFound />;
  }
  return (
    <>
      <h1>{t('Edit post')}</h1>
      <PostForm viewer={viewer} id={id} post={post} />
    </>
  );
}
