import type { ReactNode } from 'react';
import { writerOrLogin } from '@/components/account/viewer';
import { PostForm } from '@/components/post/post-form';
import { privatePage } from '@/components/site/metadata';
import { siteSettings } from '@/components/site/settings';
import { Forbidden } from '@/components/ui/problem';
import { isAnsweringForm } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { whyNoPosts } from '@/lib/access/post-permissions';

export const generateMetadata = privatePage(() => t('New post'));

export default async function NewPostPage(): Promise<ReactNode> {
  const viewer = await writerOrLogin();
  const barred = whyNoPosts(viewer, await siteSettings());
  if (barred && !isAnsweringForm()) return <Forbidden message={barred} />;
  return (
    <>
      <h1>{t('New post')}</h1>
      <PostForm viewer={viewer} />
    </>
  );
}
