import { useEffect, useRef, useState, type MouseEvent, type ReactNode } from 'react';
import { count } from '@/lib/count';
import { COMMENTS_PER_FETCH } from '@/lib/limits';
import type { ThreadChanges } from '@/lib/thread/changes';
import { isStillAt } from '../../ui/focus';
import { CHANGED, removeComment, showCommentCount, showComments } from './changes';
import { commentById, idOf, reveal } from './dom';
import type { ThreadPageFacts } from './page';
import { goTo } from './screen';
import { watchStream } from './stream';

/** The announced comments that are missing from the page and would have a place on it, parents first. */
function placeable(announced: Map<number, number | null>, { targetId, isFiltered }: ThreadPageFacts): number[] {
  const ids = new Set<number | null>();
  for (const [id, parentId] of announced) {
    const hasPlace = parentId === null ? !targetId : commentById(parentId) || ids.has(parentId);
    if (hasPlace && !isFiltered && !commentById(id)?.matches(':not(.gone)')) ids.add(id);
  }
  return [...ids] as number[];
}

/** Removes what has been removed at once, and offers what is new, so that the page never moves under the reader. */
export function LiveUpdates({ page }: { page: ThreadPageFacts }): ReactNode {
  const announced = useRef(new Map<number, number | null>());
  const [waiting, setWaiting] = useState<number[]>([]);
  const [isOutdated, setOutdated] = useState(false);
  const [error, setError] = useState('');

  useEffect(() => {
    if (page.version === undefined) return;
    const listening = new AbortController();
    document.addEventListener(CHANGED, () => setWaiting(placeable(announced.current, page)), listening);

    function receive({ added, removed, commentCount, isOutdated }: ThreadChanges): void {
      for (const { id, parentId } of added) announced.current.set(id, parentId);
      for (const id of removed) announced.current.delete(id);
      const gone = removed.flatMap((id) => commentById(id) ?? []);
      // A comment that is back in the queue is hidden from readers, but not from its author or from moderators.
      const maybeReadable = page.viewerId
        ? gone.filter((comment) => comment.querySelector(':scope > details > footer > [href$="/delete"]'))
        : [];
      for (const comment of gone) if (!maybeReadable.includes(comment)) removeComment(comment);
      const approved = added
        .flatMap(({ id }) => commentById(id) ?? [])
        .filter((comment) => comment.querySelector(':scope > header > .warning'));
      void recheck([...maybeReadable, ...approved]);
      if (isOutdated) setOutdated(true);
      showCommentCount(commentCount);
    }

    async function recheck(comments: HTMLElement[]): Promise<void> {
      if (comments.length === 0) return;
      const asked = comments.slice(0, COMMENTS_PER_FETCH);
      const kept = await showComments(page.postId, asked.map(idOf)).catch(() => undefined);
      if (!kept || asked.length < comments.length) setOutdated(true);
      // Without an answer, what readers see is all that is known.
      for (const comment of comments) {
        const isGone = kept?.includes(comment) ? comment.matches('.gone') : !announced.current.has(idOf(comment));
        if (isGone) removeComment(comment);
      }
    }

    watchStream(page.postId, page.version, receive, listening.signal);
    return () => listening.abort();
  }, [page]);

  async function showWaiting({ currentTarget: button }: MouseEvent): Promise<void> {
    const ids = waiting.slice(0, COMMENTS_PER_FETCH);
    try {
      const shown = await showComments(page.postId, ids, { first: page.newestFirst, query: 'seen=1' });
      for (const id of ids) announced.current.delete(id);
      for (const comment of shown) comment.classList.add('new');
      setWaiting(placeable(announced.current, page));
      setError('');
      const first = document.querySelector<HTMLElement>(shown.map(({ id }) => `#${id}`).join() || ':not(*)');
      if (!first || !isStillAt(button)) return;
      reveal(first);
      goTo(first);
    } catch (failure) {
      setError((failure as Error).message);
    }
  }

  return (
    <div className="live" role="status">
      {isOutdated ? (
        <button onClick={() => location.reload()}>This thread has changed. Reload</button>
      ) : (
        waiting.length > 0 && <button onClick={showWaiting}>{count(waiting.length, 'new reply', 'new replies')}</button>
      )}
      {error && <p className="error">{error}</p>}
    </div>
  );
}
