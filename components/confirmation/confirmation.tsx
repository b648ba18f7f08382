// The confirmation after an action. The URL holds only the message's name, so a link cannot put text on a page.
import type { ReactNode } from 'react';
import type { Actor } from '@/lib/access/viewer';
import { t } from '@/lib/core/language/translate';
import { offersUndo, wasUndone } from '@/lib/moderation/undo';
import { paths } from '@/lib/core/urls/paths';
import { queryId, queryText, type Query } from '@/lib/core/urls/url';
import { alreadyUndone, DONE_MESSAGES, skippedMessage, sentences } from './done-messages';

export const UNDO_FORM = 'undo';

interface Props {
  message: string;
  /** The moderation log's entry to undo, and the page to show afterwards. */
  undo?: { entryId: number; back: string };
  /** The comment that was deleted in place, where an undo brings it back. */
  commentId?: number;
}

/** The confirmation that `withDone` has put into a query, if any. */
export async function confirmationIn(query: Query, viewer: Actor, back: string): Promise<Props | undefined> {
  const message = Object.entries(DONE_MESSAGES).find(([name]) => name === queryText(query, 'done'))?.[1];
  if (!message) return undefined;
  const entryId = queryId(query, 'entry');
  if (entryId !== undefined && (await wasUndone(viewer, entryId))) return { message: alreadyUndone() };
  const [number = 0, posts = 0, threadComments = 0, skipped = 0] = ['count', 'posts', 'along', 'skipped'].map((name) =>
    queryId(query, name),
  );
  const isUndoable = entryId !== undefined && (await offersUndo(viewer, entryId));
  // Undoing a restore can remove the current page, so it leads to the log.
  const after = queryText(query, 'done').startsWith('restore') ? paths.adminLog() : back;
  return {
    message: sentences(message(number, posts, threadComments), skippedMessage(skipped)),
    undo: isUndoable ? { entryId, back: after } : undefined,
  };
}

/** The Undo button submits the form that `Done` renders. */
export function Confirmation({ message, undo, commentId }: Props): ReactNode {
  return (
    <p className="notice" role="status" tabIndex={-1} autoFocus>
      <span>{message}</span>
      {undo && (
        <>
          <input form={UNDO_FORM} type="hidden" name="back" value={undo.back} />
          {commentId && <input form={UNDO_FORM} type="hidden" name="restores" value={commentId} />}
          <button form={UNDO_FORM} name="undo" value={undo.entryId} className="link">
            {t('Undo', { $context: 'verb' })}
          </button>
        </>
      )}
      <label>
        <input type="checkbox" className="unseen" />
        {t('Dismiss', { $context: 'close a message' })}
      </label>
    </p>
  );
}
