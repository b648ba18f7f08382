import type { ReactNode } from 'react';
import { withDirections } from '@/lib/text/html/direction';
import { translatedHtml } from '@/lib/text/html/translate-labels';
import { shownHtml } from '@/lib/core/urls/stored-links';

/** Stored HTML, which was made safe when it was written. */
export function Prose({ html: stored }: { html: string }): ReactNode {
  const { direction, html } = withDirections(stored);
  return <div className="b" dir={direction} dangerouslySetInnerHTML={{ __html: translatedHtml(shownHtml(html)) }} />;
}
