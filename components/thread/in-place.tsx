import { OUTLINE_FIELD, type FormAnswer } from '@/lib/core/browser-protocol';
import { permalink } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { parseUpdateRequest } from '@/lib/thread/page-state';
import { optionsOf } from '@/lib/thread/update';
import { currentViewer } from '../account/viewer';
import { threadViewer } from '../embed/frame-session';
import { filterRefusal } from '../site/heavy-request';
import { Confirmation, confirmationIn } from '../confirmation/confirmation';
import { finishActionWithJson, field } from '../form/respond';
import { toHtml } from '../ui/to-html';
import { renderUpdate } from './update';

interface Outcome {
  /** The page that shows the result, for when the open one cannot. */
  location: string;
  /** The comment that was written or edited. */
  written?: number;
  deleted?: { id: number; isSubtree: boolean };
  /** The comment that an undo has brought back. */
  restored?: number;
}

/** If the form came from an open thread, ends the action with an update for that thread. Otherwise it returns. */
export async function showInPlace(form: FormData, { location, written, deleted, restored }: Outcome): Promise<void> {
  const request = currentRequest().sender === 'script' && parseUpdateRequest(field(form, OUTLINE_FIELD));
  if (!request || (deleted && deleted.id === request.state.targetId)) return;
  if (await filterRefusal(optionsOf(request.state))) return;
  const update = await renderUpdate(await threadViewer(), { ...request, written, takeOffered: restored !== undefined });
  if (!update) return;
  const subjectId = deleted?.id ?? restored;
  if (subjectId) {
    const query = Object.fromEntries(new URL(location, 'http://local.invalid').searchParams);
    // An embed's session cannot undo, because undoing needs the moderation log, which covers the whole site.
    const confirmation = await confirmationIn(query, await currentViewer(), permalink(subjectId));
    // A single comment that cannot be brought back visibly disappears, and needs no message.
    const isWorthSaying = confirmation && (restored || deleted?.isSubtree || confirmation.undo);
    update.slots.done = await toHtml(isWorthSaying && <Confirmation {...confirmation} commentId={subjectId} />);
  }
  finishActionWithJson(Promise.resolve<FormAnswer>({ location, update, commentId: written ?? restored }));
}
