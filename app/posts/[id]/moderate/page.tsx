import type { ReactNode } from 'react';
import { viewerOrLogin } from '@/components/account/viewer';
import { DeletedPostReview } from '@/components/moderation/deleted-post';
import { PostReview } from '@/components/moderation/review-list';
import { privatePage } from '@/components/site/metadata';
import { Done } from '@/components/confirmation/done';
import { Problem } from '@/components/ui/problem';
import { idOf, type IdProps, type QueryProps } from '@/components/ui/route';
import { t } from '@/lib/core/language/translate';
import { loadDeletedPost } from '@/lib/moderation/deleted-post';
import { loadPostReview } from '@/lib/moderation/review';

export const generateMetadata = privatePage(() => t('Review a post'));

export default async function ReviewPostPage(props: IdProps & QueryProps): Promise<ReactNode> {
  const [viewer, id] = [await viewerOrLogin(), await idOf(props)];
  const deleted = await loadDeletedPost(viewer, id);
  const review = deleted.ok ? deleted : await loadPostReview(viewer, id);
  if (!review.ok) return <Problem refusal={review} />;
  return (
    <>
      <Done query={await props.searchParams} />
      <h1>{t('Review a post')}</h1>
      {'flags' in review.value ? <PostReview post={review.value} /> : <DeletedPostReview post={review.value} />}
    </>
  );
}
