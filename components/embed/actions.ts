'use server';

import { deleteAccountFromFrame } from '@/lib/accounts/delete-account';
import { endSession } from '@/lib/auth/sessions';
import { signOut } from '../account/enter';
import { sessionToken } from '../account/session-cookie';
import { currentViewer } from '../account/viewer';
import type { FormState } from '../form/form-state';
import { finishActionWithJson, refused } from '../form/respond';
import { frameViewer, replaceFrameSession, threadViewer } from './frame-session';

/**
 * If the article is on the same site as Thicket, the frame also gets the site's cookie, so that session must end too.
 */
export async function signOutOfFrameAction(_: FormState, form: FormData): Promise<FormState> {
  const [shown, ofSite] = [await threadViewer(), await currentViewer()];
  if (ofSite && ofSite.id === shown?.id) {
    const result = await endSession((await sessionToken()) ?? '');
    if (!result.ok) return refused(result, form);
    await signOut();
  }
  await replaceFrameSession();
  finishActionWithJson(Promise.resolve({ frameQuery: {} }));
}

export async function eraseFromFrameAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await deleteAccountFromFrame(await frameViewer());
  if (!result.ok) return refused(result, form);
  await replaceFrameSession();
  finishActionWithJson(Promise.resolve({ frameQuery: { done: 'delete-account' } }));
}
