import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { NOT_REMOVED } from '@/lib/moderation-log/record';
import type { PostReviewItem, ReviewItem } from '@/lib/moderation/review';
import { currentRequest } from '@/lib/core/request';
import { Choice, Input } from '../form/fields';
import { Form } from '../form/form';
import { judgeAction } from './actions';
import { formName, PostReviewCard, ReviewCard } from './review-card';

/** Posts and comments to decide on, one by one or many at once. */
export function ReviewList({ items, posts = [] }: { items: ReviewItem[]; posts?: PostReviewItem[] }): ReactNode {
  // "Select all" sends the ids shown now. By the time the form is sent, the queue may have items that nobody has read.
  const all = [
    ...posts.map(formName),
    ...items.flatMap(({ card }) => (NOT_REMOVED.includes(card.status) ? card.id : [])),
  ];
  return (
    <Form action={judgeAction}>
      <input type="hidden" name="back" value={currentRequest().url} />
      {/* Enter in a field presses a form's first button, so that button must not approve or remove anything. */}
      <button hidden disabled />
      {posts.map((post) => (
        <PostReviewCard key={post.id} post={post} isSelectable />
      ))}
      {items.map((item) => (
        <ReviewCard key={item.card.id} item={item} isSelectable />
      ))}
      <fieldset className="group">
        <legend>{t('All that are ticked')}</legend>
        {all.length > 1 && (
          <Choice name="all" value={all.join()}>
            {t('Select all {count, number} on this page', { count: all.length })}
          </Choice>
        )}
        <Input name="reason" label={t('Reason')} hint={t('Optional. Authors are told the reason for a removal.')} />
        <div className="buttons">
          <button name="approve">{t('Approve selected')}</button>
          <button name="spam" className="plain">
            {t('Mark selected as spam')}
          </button>
          <button name="delete" className="danger">
            {t('Delete selected')}
          </button>
        </div>
      </fieldset>
    </Form>
  );
}

/** The review form for one post. It redirects to the queue, because the decision may remove the post's page. */
export function PostReview({ post }: { post: PostReviewItem }): ReactNode {
  return (
    <Form action={judgeAction}>
      <button hidden disabled />
      <Input name="reason" label={t('Reason')} hint={t('Optional. The author is told the reason for a removal.')} />
      <PostReviewCard post={post} />
    </Form>
  );
}
