// The confirmation on the page that an action leads to. The address names it, so a link cannot put words on a page.
import type { ReactNode } from 'react';
import { queryId, queryText, type Query } from '@/lib/url';
import { offersUndo } from '@/lib/moderation/undo';
import { currentRequest } from '@/lib/request';
import { currentViewer } from '../account/viewer';
import { undoAction } from '../moderation/actions';
import { DONE_MESSAGES } from './done-messages';
import { Form } from './form';

export async function Done({ query }: { query: Query }): Promise<ReactNode> {
  const message = Object.entries(DONE_MESSAGES).find(([name]) => name === queryText(query, 'done'))?.[1];
  if (!message) return null;
  const entryId = queryId(query, 'entry');
  const isUndoable = entryId !== undefined && (await offersUndo(await currentViewer(), entryId));
  const [number = 0, posts = 0, along = 0] = ['count', 'posts', 'along'].map((name) => queryId(query, name));
  const confirmation = (
    <p className="notice" role="status" tabIndex={-1} autoFocus>
      <span>{message(number, posts, along)}</span>
      {isUndoable && (
        <>
          <button name="undo" value={entryId} className="link">
            Undo
          </button>
          <label>
            <input type="checkbox" className="unseen" />
            Dismiss
          </label>
        </>
      )}
    </p>
  );
  if (!isUndoable) return confirmation;
  const at = queryId(query, 'at');
  return (
    <Form action={undoAction} className="undoable">
      <input type="hidden" name="back" value={currentRequest().url + (at ? `#c${at}` : '')} />
      {confirmation}
    </Form>
  );
}
