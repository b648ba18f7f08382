'use server';
import { refresh } from 'next/cache';
import { createInvitation, revokeInvitation } from '@/lib/auth/invitations';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { currentViewer } from '../account/viewer';
import { withDone } from '../confirmation/done-url';
import type { FormState } from '../form/form-state';
import { field, finish, idField, refused } from '../form/respond';

export async function inviteAction(_: FormState, form: FormData): Promise<FormState> {
  const terms = { note: field(form, 'note'), uses: Number(field(form, 'uses')), days: Number(field(form, 'days')) };
  const result = await createInvitation(await currentViewer(), terms);
  if (!result.ok) return refused(result, form);
  refresh();
  return { notice: t('Copy this link now, and pass it on. It is not shown again:'), secret: result.value.url };
}

export async function revokeInvitationAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await revokeInvitation(await currentViewer(), idField(form));
  return finish(result, form, withDone(paths.adminInvitations(), 'revoke-invitation'));
}
