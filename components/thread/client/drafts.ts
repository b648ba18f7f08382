import { editDrafts, replyDrafts } from '../../comment/comment-forms';
import { keysUnder, recall } from '../../ui/storage';
import { commentById } from './dom';
import { fetchFragment } from './fetch-fragment';
import type { Panel } from './inline-panel';

/** Names the mark on a cancelled reply. Its draft waits for "reply" to be pressed again, instead of opening by itself. */
export function setAside(id: number): string {
  return `set-aside:${id}`;
}

/** Opens the editors that held unsent text when the member left. */
export function reopenDrafts(viewerId: number, open: (panel: Panel) => void): void {
  for (const id of keysUnder(replyDrafts(viewerId)).map(Number)) {
    if (!recall(setAside(id))) open({ kind: 'reply', id });
  }
  for (const key of keysUnder(editDrafts(viewerId))) {
    const [id = 0, revision = 0] = key.split(':').map(Number);
    if (!commentById(id)) continue;
    // With the draft's own revision, saving is refused if the comment has been edited elsewhere since.
    fetchFragment('edit', id).then(
      ({ body }) => open({ kind: 'edit', id, source: { body, revision } }),
      // The draft stays stored, and "edit" says what is in the way.
      () => undefined,
    );
  }
}
