import type { ReactNode } from 'react';
import { isModerator } from '@/lib/access/viewer';
import { currentRequest } from '@/lib/core/request';
import { queryId, type Query } from '@/lib/core/urls/url';
import { currentViewer } from '../account/viewer';
import { threadViewer } from '../embed/frame-session';
import { undoAction } from '../moderation/actions';
import { Confirmation, confirmationIn, UNDO_FORM } from './confirmation';
import { Form } from '../form/form';
import { Slot } from '../ui/slot';

/**
 * Confirms the action that led to this page. On a thread it also has a slot for actions that are done in place later.
 */
export async function Done({ query, isOnThread }: { query: Query; isOnThread?: boolean }): Promise<ReactNode> {
  const [viewer, at] = [await currentViewer(), queryId(query, 'at')];
  const confirmation = await confirmationIn(query, viewer, currentRequest().url + (at ? `#c${at}` : ''));
  if (!confirmation && !(isOnThread && (await threadViewer()))) return null;
  const takesUndo = confirmation?.undo || (isOnThread && isModerator(viewer));
  return (
    <div className={isOnThread || takesUndo ? 'done sticky' : 'done'}>
      <Slot name="done">{confirmation && <Confirmation {...confirmation} />}</Slot>
      {takesUndo && <Form action={undoAction} id={UNDO_FORM} isInPlace />}
    </div>
  );
}
