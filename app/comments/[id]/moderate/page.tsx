import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { CommentTools } from '@/components/moderation/comment-tools';
import { ReviewCard } from '@/components/moderation/review-card';
import { privatePage } from '@/components/site/metadata';
import { Done } from '@/components/confirmation/done';
import { Problem } from '@/components/ui/problem';
import { idOf, type IdProps, type QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { loadCommentReview } from '@/lib/moderation/review';

export const generateMetadata = privatePage(() => t('Moderate a comment'));

export default async function ModeratePage(props: IdProps & QueryProps): Promise<ReactNode> {
  const review = await loadCommentReview(await viewerOrLogin(), await idOf(props));
  if (!review.ok) return <Problem refusal={review} />;
  return (
    <>
      <h1>{t('Moderate a comment')}</h1>
      <Done query={await props.searchParams} />
      <ReviewCard item={review.value} />
      <CommentTools review={review.value} />
    </>
  );
}
