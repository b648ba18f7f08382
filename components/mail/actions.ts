'use server';

import { requestPasswordReset, resendVerification, verifyEmail } from '@/lib/auth/email-proof';
import { requestSignInLink } from '@/lib/auth/sign-in-link';
import { t } from '@/lib/core/language/translate';
import { chooseMail, unsubscribe } from '@/lib/notify/mail/choices';
import { sendTestMail } from '@/lib/notify/mail/status';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import { currentViewer } from '../account/viewer';
import { withDone } from '../confirmation/done-url';
import type { FormState } from '../form/form-state';
import { field, finish, refused } from '../form/respond';

function linkSent(): FormState {
  return { notice: t('If that email address has an account, a link is on its way to it.') };
}

export async function forgotPasswordAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await requestPasswordReset(field(form, 'email'), currentRequest().ip, field(form, 'next'));
  return result.ok ? linkSent() : refused(result, form);
}

export async function requestSignInLinkAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await requestSignInLink(field(form, 'email'), currentRequest().ip, field(form, 'next'));
  return result.ok ? linkSent() : refused(result, form);
}

export async function resendVerificationAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await resendVerification(await currentViewer());
  return result.ok ? { notice: t('A new link is on its way.') } : refused(result, form);
}

export async function verifyAction(_: FormState, form: FormData): Promise<FormState> {
  return finish(await verifyEmail(field(form, 'token')), form, withDone(paths.home(), 'verify'));
}

export async function chooseMailAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await chooseMail(await currentViewer(), form.getAll('topics').map(String));
  return finish(result, form, withDone(paths.account(), 'save'));
}

export async function unsubscribeAction(_: FormState, form: FormData): Promise<FormState> {
  return finish(await unsubscribe(field(form, 'token')), form, withDone(paths.home(), 'unsubscribe'));
}

export async function sendTestMailAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await sendTestMail(await currentViewer());
  return result.ok
    ? { notice: t('The mail server accepted a test mail to {email}.', { email: result.value }) }
    : refused(result, form);
}
