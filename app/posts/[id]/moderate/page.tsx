import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { PostReview } from '@/components/moderation/review-list';
import { privatePage } from '@/components/site/metadata';
import { Problem } from '@/components/ui/problem';
import { idOf, type IdProps } from '@/components/ui/route';
import { t } from '@/lib/language/translate';
import { loadPostReview } from '@/lib/moderation/review';

export const generateMetadata = privatePage(() => t('Review a post'));

export default async function ReviewPostPage(props: IdProps): Promise<ReactNode> {
  const review = await loadPostReview(await viewerOrLogin(), await idOf(props));
  if (!review.ok) return <Problem refusal={review} />;
  return (
    <>
      <h1>{t('Review a post')}</h1>
      <PostReview post={review.value} />
    </>
  );
}
