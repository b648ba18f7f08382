import type { ReactNode } from 'react';
import { ago, briefly, utc } from '@/lib/time';

/** With JavaScript, browser/times.ts keeps the words current and puts the reader's local time in the tooltip. */
export function Time({ at, hasBrief }: { at: number; hasBrief?: boolean }): ReactNode {
  const words = ago(at);
  return (
    <time
      dateTime={`${new Date(at).toISOString().slice(0, 19)}Z`}
      title={utc(at)}
      data-brief={hasBrief ? briefly(words) : undefined}
    >
      {words}
    </time>
  );
}
