'use client';

import { useEffect, useState, type ReactNode } from 'react';
import { remember } from '../../ui/storage';
import { watchClicks } from './clicks';
import { watchCollapse } from './collapse';
import { commentById, reveal, threadElement } from './dom';
import { reopenDrafts, setAside } from './drafts';
import { InlinePanel, type Panel } from './inline-panel';
import { watchKeys } from './keys';
import { KeysDialog } from './keys-dialog';
import { LiveUpdates } from './live-updates';
import type { ThreadPageFacts } from './page';
import { keepPlace } from './place';

interface Props {
  /** Left out of a full page load, where the comments are in the document already. */
  html?: string;
  isLong: boolean;
  page: ThreadPageFacts;
}

/** React needs these only if it has to render the page again from nothing. */
function htmlOfDocument(): string {
  return typeof document === 'undefined' ? '' : (threadElement()?.innerHTML ?? '');
}

const keyOf = ({ kind, id }: Panel): string => `${kind}${id}`;

/** The one client component of a thread. React never touches the comments' markup after the first render. */
export function LiveThread({ html, isLong, page: facts }: Props): ReactNode {
  const [page] = useState(facts);
  const [markup] = useState(() => ({ __html: html ?? htmlOfDocument() }));
  const [panels, setPanels] = useState<Panel[]>([]);
  const [showsKeys, setShowsKeys] = useState(false);

  useEffect(() => {
    const thread = threadElement();
    if (!thread) return;
    function open(panel: Panel): void {
      const comment = commentById(panel.id);
      if (!comment) return;
      if (panel.kind === 'reply') remember(setAside(panel.id), '');
      reveal(comment);
      setPanels((open) => {
        const old = open.find((other) => keyOf(other) === keyOf(panel));
        if (!old) return [...open, panel];
        // Asking again for an open reply may bring a new quotation. Other forms keep what they were filled from.
        const again = panel.kind === 'reply' ? panel : { ...old, takesFocus: panel.takesFocus };
        return open.map((other) => (other === old ? again : other));
      });
    }

    const listening = new AbortController();
    watchCollapse(thread, page.postId, listening.signal);
    watchClicks(thread, page, open, listening.signal);
    keepPlace(thread, page, listening.signal);
    watchKeys(thread, () => setShowsKeys(true), listening.signal);
    if (page.viewerId) reopenDrafts(page.viewerId, open);
    return () => listening.abort();
  }, [page]);

  return (
    <>
      <div
        id="thread"
        className={isLong ? 'long' : undefined}
        dangerouslySetInnerHTML={markup}
        suppressHydrationWarning
      />
      {panels.map((panel) => (
        <InlinePanel
          key={keyOf(panel)}
          panel={panel}
          page={page}
          onClose={() => setPanels((open) => open.filter((other) => keyOf(other) !== keyOf(panel)))}
        />
      ))}
      <LiveUpdates page={page} />
      <button type="button" className="link keys-button" onClick={() => setShowsKeys(true)}>
        Keyboard shortcuts
      </button>
      {showsKeys && <KeysDialog onClose={() => setShowsKeys(false)} />}
    </>
  );
}
