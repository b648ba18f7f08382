import type { ReactNode } from 'react';
import { ReplyForm } from '@/components/comment/comment-forms';
import { unsentTextIn } from '@/components/comment/write-first';
import { threadViewer } from '@/components/embed/frame-session';
import { articleReturnUrl } from '@/components/embed/article-url';
import { privatePage } from '@/components/site/metadata';
import { Problem } from '@/components/ui/problem';
import { rich } from '@/components/ui/rich';
import { isAnsweringForm, type QueryProps } from '@/components/ui/route';
import { articleIn, findThreadOf } from '@/lib/embed/page';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';

export const generateMetadata = privatePage(() => t('Add a comment'));

export default async function CommentOnArticlePage({ searchParams }: QueryProps): Promise<ReactNode> {
  const query = await searchParams;
  const article = articleIn(query);
  const found = await findThreadOf(article);
  const unsent = await unsentTextIn(query);
  if (!found.ok && !unsent && !isAnsweringForm()) return <Problem refusal={found} />;
  const [viewer, back] = [await threadViewer(), await articleReturnUrl(query)];
  const cancelTo = back ?? (found.ok ? article.url : paths.home());
  return (
    <>
      <h1 className="small">
        {rich('Comment on {title}', { $context: 'verb', title: <bdi>{article.title || article.url}</bdi> })}
      </h1>
      <ReplyForm viewer={viewer} unsent={unsent} article={article} back={back} cancelTo={cancelTo} autoFocus />
    </>
  );
}
