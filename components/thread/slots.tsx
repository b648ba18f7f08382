// The parts around a thread's comments that change with them. A page and its updates both render these.
import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import type { News } from '@/lib/thread/new-comments';
import type { PageLinks } from '@/lib/thread/page-links';
import { Slot } from '../ui/slot';

export function CommentCount({ number }: { number: number }): ReactNode {
  return t('{comments, plural, one {# comment} other {# comments}}', { comments: number });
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
      {t('{count, plural, one {# new} other {# new}}', { count: news.count, $context: 'comments' })}
    </a>
  );
}

export function LinkBefore({ previous, earlier }: PageLinks): ReactNode {
  if (earlier) {
    return (
      <a className="more page" href={earlier.href}>
        {t('← {count, plural, one {# earlier reply} other {# earlier replies}}', { count: earlier.count })}
      </a>
    );
  }
  if (!previous) return null;
  return (
    <a className="more page" href={previous.href} rel="prev" data-view>
      {t('← Previous page: {count, plural, one {# earlier comment} other {# earlier comments}}', {
        count: previous.count,
      })}
    </a>
  );
}

export function LinkAfter({ next, isEmpty }: PageLinks & { isEmpty: boolean }): ReactNode {
  if (isEmpty) return <p className="empty">{t('No comments yet. Yours can be the first.')}</p>;
  if (!next) return null;
  return (
    <a className="more page" href={next.href} rel="next" data-more="page" data-view>
      {t('Next page: {count, plural, one {# more comment} other {# more comments}} →', { count: next.count })}
    </a>
  );
}

export function ReloadOffer(): ReactNode {
  return <button data-offer="reload">{t('This thread has changed. Reload')}</button>;
}

export function RepliesOffer({ number }: { number: number }): ReactNode {
  return (
    number > 0 && (
      <button data-offer="replies">
        {t('{count, plural, one {# new reply} other {# new replies}}', { count: number })}
      </button>
    )
  );
}
