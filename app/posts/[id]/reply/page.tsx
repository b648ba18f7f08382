import type { ReactNode } from 'react';
import { ReplyForm } from '@/components/comment/comment-forms';
import { unsentTextIn } from '@/components/comment/write-first';
import { threadViewer } from '@/components/embed/frame-session';
import { articleReturnUrl } from '@/components/embed/article-url';
import { privatePage } from '@/components/site/metadata';
import { Forbidden, NotFound } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import { idOf, isAnsweringForm, type IdProps, type QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { loadPostDetails } from '@/lib/posts/find';

export const generateMetadata = privatePage(() => t('Add a comment'));

export default async function CommentOnPostPage(props: IdProps & QueryProps): Promise<ReactNode> {
  const [id, viewer] = [await idOf(props), await threadViewer()];
  const post = await loadPostDetails(viewer, id);
  const query = await props.searchParams;
  const [article, unsent] = [await articleReturnUrl(query), await unsentTextIn(query)];
  const back = article ?? paths.post(id);
  if (!unsent && !isAnsweringForm()) {
    if (!post) return <NotFound />;
    if (post.whyClosed) return <Forbidden message={post.whyClosed} back={back} />;
  }
  return (
    <>
      <h1 className="small">
        {post
          ? rich('Comment on {title}', { title: <bdi>{post.title}</bdi>, $context: 'verb' })
          : t('Comment on a post', { $context: 'verb' })}
      </h1>
      <ReplyForm viewer={viewer} unsent={unsent} postId={id} back={article} cancelTo={back} autoFocus />
    </>
  );
}
