import type { ReactNode } from 'react';
import { shownHtml } from '@/lib/stored-links';

/** Stored HTML, which was made safe when it was written. */
export function Prose({ html }: { html: string }): ReactNode {
  return <div className="b" dir="auto" dangerouslySetInnerHTML={{ __html: shownHtml(html) }} />;
}
