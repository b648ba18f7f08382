import type { CommentCard } from '@/lib/comments/details';
import { t } from '@/lib/core/language/translate';

export function statusName(status: CommentCard['status']): string {
  return {
    visible: t('visible', { $context: 'status of a comment' }),
    pending: t('pending', { $context: 'status of a comment' }),
    spam: t('spam', { $context: 'status of a comment' }),
    deleted: t('deleted', { $context: 'status of a comment' }),
  }[status];
}
