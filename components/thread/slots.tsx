// The parts around a thread's comments that change with them. A page and its updates both render these.
import type { ReactNode } from 'react';
import { count } from '@/lib/count';
import type { News } from '@/lib/thread/new-comments';
import type { PageLinks } from '@/lib/thread/page-links';
import { Slot } from '../ui/slot';

export function CommentCount({ number }: { number: number }): ReactNode {
  return count(number, 'comment');
}

export function CountHeading({ number, news }: { number: number; news?: News }): ReactNode {
  return (
    <>
      <h2 data-slot="count" id="count">
        <CommentCount number={number} />
      </h2>
      <Slot name="news">
        <NewsLink news={news} />
      </Slot>
    </>
  );
}

export function NewsLink({ news }: { news?: News }): ReactNode {
  if (!news) return null;
  return (
    <a className="tag accent" id="news" href={news.href} data-view>
      {news.count} new
    </a>
  );
}

export function LinkBefore({ previous, earlier }: PageLinks): ReactNode {
  if (earlier) {
    return (
      <a className="more page" href={earlier.href}>
        ← {count(earlier.count, 'earlier reply', 'earlier replies')}
      </a>
    );
  }
  if (!previous) return null;
  return (
    <a className="more page" href={previous.href} rel="prev" data-view>
      ← Previous page: {count(previous.count, 'earlier comment')}
    </a>
  );
}

export function LinkAfter({ next, isEmpty }: PageLinks & { isEmpty: boolean }): ReactNode {
  if (isEmpty) return <p className="empty">No comments yet. Yours can be the first.</p>;
  if (!next) return null;
  return (
    <a className="more page" href={next.href} rel="next" data-more="page" data-view>
      Next page: {count(next.count, 'more comment')} →
    </a>
  );
}

export function ReloadOffer(): ReactNode {
  return <button data-offer="reload">This thread has changed. Reload</button>;
}

export function RepliesOffer({ number }: { number: number }): ReactNode {
  return number > 0 && <button data-offer="replies">{count(number, 'new reply', 'new replies')}</button>;
}
