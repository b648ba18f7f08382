import type { ReactNode } from 'react';
import { count } from '@/lib/count';
import { STANDING } from '@/lib/moderation/record';
import type { CommentReview } from '@/lib/moderation/review';
import { paths, permalink } from '@/lib/paths';
import { Choice, Hidden, Input } from '../ui/fields';
import { Form } from '../ui/form';
import { moderateCommentAction } from './actions';
import { Revision } from './review-card';

export function CommentTools({ review }: { review: CommentReview }): ReactNode {
  const { card, replies, isLocked, lockedAbove, isPinned, flags } = review;
  const { id, status } = card;
  const isStanding = STANDING.includes(status);
  const isRestorable = !isStanding && card.erasedAt === null;
  const button = (verb: string, label: string, className = 'plain'): ReactNode => (
    <button name="do" value={verb} className={className}>
      {label}
    </button>
  );
  return (
    <Form action={moderateCommentAction} permalink={paths.moderateComment(id)}>
      <Hidden name="id" value={id} />
      <Revision kind="comment" of={card} />
      <button hidden disabled />
      <p className="meta">
        <span>It has {count(replies, 'reply', 'replies')} below it.</span>
        {isLocked && <span className="tag">locked</span>}
        {lockedAbove && <a href={paths.moderateComment(lockedAbove)}>locked from a comment above</a>}
        {isPinned && <span className="tag">pinned</span>}
        {(isStanding || replies > 0) && <a href={permalink(id)}>see it in its thread</a>}
        {card.authorId !== null && <a href={paths.adminMember(card.authorId)}>manage author</a>}
      </p>
      <Input name="reason" label="Reason" hint="Optional. It goes in the log, where the action can be undone." />
      <div className="buttons">
        {status === 'pending' && button('approve', 'Approve', '')}
        {status === 'pending' && button('approve-and-reply', 'Approve and reply')}
        {status === 'visible' && (
          <a className="button plain" href={paths.replyToComment(id)}>
            Reply
          </a>
        )}
        {status === 'visible' && flags.length > 0 && button('approve', 'Keep, and dismiss the flags', '')}
        {isRestorable && button('restore-comment', 'Restore this comment', '')}
        {isRestorable && button('restore-subtree', 'Restore with the replies that went with it')}
        {isLocked ? button('unlock', 'Unlock subtree') : button('lock', 'Lock subtree')}
        {isPinned ? button('unpin', 'Unpin') : card.parentId === null && status === 'visible' && button('pin', 'Pin')}
        <a className="button plain" href={paths.moveComment(id)}>
          Move…
        </a>
        {(isStanding || replies > 0) && (
          <a className="button plain" href={paths.deleteComment(id)}>
            Delete or mark as spam…
          </a>
        )}
      </div>
      {isRestorable && review.canErase && (
        <fieldset className="group">
          <legend>Erase for good</legend>
          <Choice name="sure">I understand that its text and history cannot be brought back.</Choice>
          {button('erase', 'Erase now', 'danger')}
        </fieldset>
      )}
    </Form>
  );
}
