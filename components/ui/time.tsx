import type { ReactNode } from 'react';
import { ago, utc } from '@/lib/time';

/** With JavaScript, browser/times.ts keeps the words current and puts the reader's local time in the tooltip. */
export function Time({ at }: { at: number }): ReactNode {
  return (
    <time dateTime={`${new Date(at).toISOString().slice(0, 19)}Z`} title={utc(at)}>
      {ago(at)}
    </time>
  );
}
