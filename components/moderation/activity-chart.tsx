import type { ReactNode } from 'react';
import { count } from '@/lib/count';
import type { Overview } from '@/lib/moderation/overview';

const BAR = 20;
const HEIGHT = 120;

const dayOf = (time: number): string =>
  new Date(time).toLocaleDateString('en', { month: 'short', day: 'numeric', timeZone: 'UTC' });

export function ActivityChart({ days }: Pick<Overview, 'days'>): ReactNode {
  const most = Math.max(...days.map(({ comments }) => comments));
  const total = days.reduce((sum, { comments }) => sum + comments, 0);
  const summary = `${count(total, 'comment')} in the last ${days.length} days, at most ${most} in a day (UTC)`;
  return (
    <figure className="chart">
      <svg viewBox={`0 0 ${days.length * BAR} ${HEIGHT}`} role="img" aria-label={`Bar chart: ${summary}`}>
        {days.map(({ start, comments }, index) => {
          const height = comments === 0 ? 1 : Math.max(3, (comments / most) * HEIGHT);
          return (
            <rect key={start} x={index * BAR + 2} y={HEIGHT - height} width={BAR - 4} height={height}>
              <title>{`${dayOf(start)}: ${count(comments, 'comment')}`}</title>
            </rect>
          );
        })}
      </svg>
      <figcaption>
        <span>{dayOf(days[0]?.start ?? 0)}</span>
        <span>{summary}</span>
        <span>Today</span>
      </figcaption>
    </figure>
  );
}
