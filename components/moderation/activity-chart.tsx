import type { ReactNode } from 'react';
import { t, translator } from '@/lib/core/language/translate';
import type { Overview } from '@/lib/moderation/overview';

const DAYS_BETWEEN_LABELS = 7;

const dayOf = (time: number): string =>
  new Date(time).toLocaleDateString(translator().locale, { month: 'short', day: 'numeric', timeZone: 'UTC' });

/** Up to five round values from 0, the last of them at least `max`. */
function ticksUpTo(max: number): number[] {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, max / 4)));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size * 4 >= max) ?? max;
  return Array.from({ length: Math.max(1, Math.ceil(max / step)) + 1 }, (_, index) => index * step);
}

const percent = (share: number): string => `${(share * 100).toFixed(2)}%`;

/** Everything is placed in percentages, so the chart takes any width and its labels keep their size. */
export function ActivityChart({ days }: Pick<Overview, 'days'>): ReactNode {
  const max = Math.max(...days.map(({ comments }) => comments));
  const total = days.reduce((sum, { comments }) => sum + comments, 0);
  const summary = t(
    '{total, plural, one {# comment} other {# comments}} in the last {days, plural, one {# day} other {# days}}, at most {max, number} in a day (UTC)',
    { total, days: days.length, max },
  );
  const ticks = ticksUpTo(max);
  const top = ticks.at(-1) ?? 1;
  return (
    <figure className="chart">
      <svg role="img" aria-label={t('Bar chart: {caption}', { caption: summary })}>
        {ticks.map((tick) => (
          <g key={tick}>
            <line x2="100%" y1={percent(1 - tick / top)} y2={percent(1 - tick / top)} />
            <text dx={-8} dy={4} y={percent(1 - tick / top)} textAnchor="end">
              {tick.toLocaleString(translator().locale, { notation: 'compact' })}
            </text>
          </g>
        ))}
        {days.map(({ start, comments }, index) => (
          <g key={start}>
            <rect
              x={percent((index + 0.15) / days.length)}
              width={percent(0.7 / days.length)}
              y={percent(1 - comments / top)}
              height={percent(comments / top)}
              rx={2}
            >
              <title>
                {t('{date}: {count, plural, one {# comment} other {# comments}}', {
                  date: dayOf(start),
                  count: comments,
                })}
              </title>
            </rect>
            {(days.length - 1 - index) % DAYS_BETWEEN_LABELS === 0 && (
              <text x={percent((index + 0.5) / days.length)} y="100%" dy={18} textAnchor="middle">
                {index === days.length - 1 ? t('Today') : dayOf(start)}
              </text>
            )}
          </g>
        ))}
      </svg>
      <figcaption>{summary}</figcaption>
    </figure>
  );
}
