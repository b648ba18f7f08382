'use server';

import { deleteAccountFromFrame } from '@/lib/accounts/delete-account';
import type { FormState } from '../ui/form-state';
import { answerScript, refused } from '../ui/respond';
import { frameViewer, replaceFrameSession } from './frame-session';

export async function signOutOfFrameAction(): Promise<FormState> {
  await replaceFrameSession();
  answerScript(Promise.resolve({ frameQuery: {} }));
}

export async function eraseFromFrameAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await deleteAccountFromFrame(await frameViewer());
  if (!result.ok) return refused(result, form);
  await replaceFrameSession();
  answerScript(Promise.resolve({ frameQuery: { done: 'delete-account' } }));
}
