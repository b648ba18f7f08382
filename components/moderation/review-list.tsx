import type { ReactNode } from 'react';
import { STANDING } from '@/lib/moderation/record';
import type { ReviewItem } from '@/lib/moderation/review';
import { excerpt } from '@/lib/markdown/plain-text';
import { currentRequest } from '@/lib/request';
import { ANONYMOUS } from '@/lib/thread/view';
import { Card } from '../comment/card';
import { Choice, Input } from '../ui/fields';
import { Form } from '../ui/form';
import { judgeAction } from './actions';

/** Comments to decide on, one by one or many at once. */
export function ReviewList({ items }: { items: ReviewItem[] }): ReactNode {
  // These ids, and not the page as it is when the form is sent, which may hold comments that nobody has read.
  const all = items.flatMap(({ card }) => (STANDING.includes(card.status) ? card.id : []));
  return (
    <Form action={judgeAction}>
      <input type="hidden" name="back" value={currentRequest().url} />
      {/* Enter in a field presses a form's first button, which must not be a verdict. */}
      <button hidden disabled />
      {items.map((item) => (
        <ReviewCard key={item.card.id} item={item} isSelectable />
      ))}
      <fieldset className="group">
        <legend>All that are ticked</legend>
        {all.length > 1 && (
          <Choice name="all" value={all.join()}>
            Select all {all.length} on this page
          </Choice>
        )}
        <Input name="reason" label="Reason" hint="Optional. Authors are told the reason for a removal." />
        <div className="buttons">
          <button name="approve">Approve selected</button>
          <button name="spam" className="plain">
            Mark selected as spam
          </button>
          <button name="delete" className="danger">
            Delete selected
          </button>
        </div>
      </fieldset>
    </Form>
  );
}

export function ReviewCard({ item, isSelectable }: { item: ReviewItem; isSelectable?: boolean }): ReactNode {
  const { card, parent, holdReason, flags } = item;
  const { id, status } = card;
  const isStanding = STANDING.includes(status);
  const tick = isSelectable && isStanding && (
    <Choice name="ids" value={id}>
      <span className="unseen">Select the comment by {card.author ?? ANONYMOUS}</span>
    </Choice>
  );
  return (
    <Card comment={card} lead={tick} href={isStanding ? undefined : `/comments/${id}/moderate`}>
      {parent && (
        <p className="in-reply">
          In reply to <bdi>{parent.author ?? ANONYMOUS}</bdi>: <bdi>{excerpt(parent.html, 300) || '[erased]'}</bdi>
        </p>
      )}
      {holdReason && <p className="why">Held: {holdReason}</p>}
      {flags.map(({ member, reason }) => (
        <p key={member} className="why">
          Flagged by <bdi>{member}</bdi>: <bdi>{reason}</bdi>
        </p>
      ))}
      {isSelectable && (
        <p className="meta">
          {(status === 'pending' || (isStanding && flags.length > 0)) && <Verdict name="approve" id={id} />}
          {isStanding && <Verdict name="spam" id={id} />}
          {isStanding && <Verdict name="delete" id={id} />}
          <a href={`/comments/${id}/moderate`}>{isStanding ? 'more' : 'restore or erase'}</a>
          {card.authorId !== null && <a href={`/admin/members/${card.authorId}`}>manage author</a>}
        </p>
      )}
    </Card>
  );
}

function Verdict({ name, id }: { name: string; id: number }): ReactNode {
  return (
    <button name={name} value={id} className="link">
      {name}
    </button>
  );
}
