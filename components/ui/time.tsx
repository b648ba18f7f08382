import type { ReactNode } from 'react';
import { ago, agoBriefly, formatDateTime } from '@/lib/core/language/format';

/** With JavaScript, browser/times.ts keeps the text up to date and puts the reader's local time in the tooltip. */
export function Time({ at, hasBrief }: { at: number; hasBrief?: boolean }): ReactNode {
  return (
    <time
      dateTime={`${new Date(at).toISOString().slice(0, 19)}Z`}
      title={formatDateTime(at)}
      data-brief={hasBrief ? agoBriefly(at) : undefined}
    >
      {ago(at)}
    </time>
  );
}
