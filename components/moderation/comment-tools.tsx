import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { NOT_REMOVED } from '@/lib/moderation-log/record';
import type { CommentReview } from '@/lib/moderation/review';
import { paths, permalink } from '@/lib/core/urls/paths';
import { BackLink } from '../thread/place';
import { Choice, Hidden, Input } from '../form/fields';
import { Form } from '../form/form';
import { moderateCommentAction } from './actions';
import { Revision } from './review-card';

export function CommentTools({ review }: { review: CommentReview }): ReactNode {
  const { card, replies, isLocked, lockedAbove, isPinned, flags } = review;
  const { id, status } = card;
  const isNotRemoved = NOT_REMOVED.includes(status);
  const isRestorable = !isNotRemoved && card.erasedAt === null;
  const button = (verb: string, label: string, className = 'plain'): ReactNode => (
    <button name="do" value={verb} className={className}>
      {label}
    </button>
  );
  const link = (href: string, label: string): ReactNode => (
    <a className="button plain" href={href}>
      {label}
    </a>
  );
  return (
    <Form action={moderateCommentAction} permalink={paths.moderateComment(id)}>
      <Hidden name="id" value={id} />
      <Revision kind="comment" of={card} />
      <button hidden disabled />
      <p className="meta">
        <span>{t('It has {replies, plural, one {# reply} other {# replies}} below it.', { replies })}</span>
        {isLocked && <span className="tag">{t('locked', { $context: 'mark in a comment’s header' })}</span>}
        {lockedAbove && <a href={paths.moderateComment(lockedAbove)}>{t('locked from a comment above')}</a>}
        {isPinned && <span className="tag">{t('pinned', { $context: 'mark in a comment’s header' })}</span>}
        {(isNotRemoved || replies > 0) && <BackLink href={permalink(id)}>{t('see it in its thread')}</BackLink>}
        {card.authorId !== null && <a href={paths.adminMember(card.authorId)}>{t('manage author')}</a>}
      </p>
      <Input
        name="reason"
        label={t('Reason')}
        hint={t('Optional. It goes in the log, where the action can be undone.')}
      />
      <div className="buttons">
        {status === 'pending' && button('approve', t('Approve'), '')}
        {status === 'pending' && button('approve-and-reply', t('Approve and reply'))}
        {status === 'visible' && link(paths.replyToComment(id), t('Reply', { $context: 'verb' }))}
        {status === 'visible' && flags.length > 0 && button('approve', t('Keep, and dismiss the flags'), '')}
        {isRestorable && button('restore-comment', t('Restore this comment'), '')}
        {isRestorable && button('restore-subtree', t('Restore with the replies that went with it'))}
        {isLocked ? button('unlock', t('Unlock subtree')) : button('lock', t('Lock subtree'))}
        {isPinned
          ? button('unpin', t('Unpin'))
          : card.parentId === null && status === 'visible' && button('pin', t('Pin', { $context: 'verb' }))}
        {link(paths.moveComment(id), t('Move…', { $context: 'verb' }))}
        {(isNotRemoved || replies > 0) && link(paths.deleteComment(id), t('Delete or mark as spam…'))}
      </div>
      {isRestorable && review.canErase && (
        <fieldset className="group">
          <legend>{t('Erase for good')}</legend>
          <Choice name="sure">{t('I understand that its text and history cannot be brought back.')}</Choice>
          {button('erase', t('Erase now'), 'danger')}
        </fieldset>
      )}
    </Form>
  );
}
