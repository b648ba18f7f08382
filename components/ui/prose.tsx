import type { ReactNode } from 'react';
import { withDirections } from '@/lib/markdown/direction';
import { translatedHtml } from '@/lib/markdown/our-words';
import { shownHtml } from '@/lib/stored-links';

/** Stored HTML, which was made safe when it was written. */
export function Prose({ html: stored }: { html: string }): ReactNode {
  const { direction, html } = withDirections(stored);
  return <div className="b" dir={direction} dangerouslySetInnerHTML={{ __html: translatedHtml(shownHtml(html)) }} />;
}
