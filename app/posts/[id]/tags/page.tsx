import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { TagsField } from '@/components/post/tags-field';
import { privatePage } from '@/components/site/metadata';
import { retagAction } from '@/components/tags/actions';
import { Hidden } from '@/components/form/fields';
import { Form } from '@/components/form/form';
import { SubmitOrCancel } from '@/components/form/submit-or-cancel';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import { idOf, type IdProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { loadPostDetails } from '@/lib/posts/find';

export const generateMetadata = privatePage(() => t('Edit tags'));

export default async function TagPostPage(props: IdProps): Promise<ReactNode> {
  const post = await loadPostDetails(await viewerOrLogin(), await idOf(props));
  if (!post) return <NotFound />;
  const back = paths.post(post.id);
  if (!post.canModerate)
    return <Forbidden message={t('Only moderators can change tags here. Edit your post instead.')} back={back} />;
  return (
    <Form action={retagAction}>
      <h1 className="small">{rich('Tags of <bdi>“{title}”</bdi>', { bdi: <bdi />, title: post.title })}</h1>
      <Hidden name="id" value={post.id} />
      <TagsField tags={post.tags} />
      <SubmitOrCancel back={back}>{t('Save tags')}</SubmitOrCancel>
    </Form>
  );
}
