'use server';

import { refresh } from 'next/cache';
import { createApiToken, revokeApiToken } from '@/lib/auth/api-tokens';
import { changeEmail, changeName, changePassword, resetPassword } from '@/lib/auth/change-account';
import { wouldClaim } from '@/lib/auth/claim';
import type { NewAccount } from '@/lib/auth/create-member';
import { createFirstAdmin } from '@/lib/auth/first-admin';
import { permitLinking, unlinkIdentity } from '@/lib/auth/oauth';
import { deleteAccount } from '@/lib/accounts/delete-account';
import { endListedSession } from '@/lib/auth/session-list';
import { endAllSessions, endSession } from '@/lib/auth/sessions';
import { t } from '@/lib/core/language/translate';
import { sendsMail } from '@/lib/notify/mail/enqueue';
import { paths } from '@/lib/core/urls/paths';
import { localPath } from '@/lib/core/urls/url';
import { currentRequest } from '@/lib/core/request';
import type { Result } from '@/lib/core/use-case';
import { withDone } from '../confirmation/done-url';
import type { FormState } from '../form/form-state';
import { field, finish, idField, leaveFor, refused } from '../form/respond';
import { signInWith, signOut } from './enter';
import { linkingPath } from './linking-path';
import { sessionToken } from './session-cookie';
import { currentViewer } from './viewer';
import { type Occasion } from './welcome';

function accountIn(form: FormData): NewAccount {
  return { email: field(form, 'email'), name: field(form, 'name'), password: field(form, 'password') };
}

function enter(form: FormData, welcome?: Occasion, email = field(form, 'email')): Promise<FormState> {
  return signInWith('credentials', { email, password: field(form, 'password') }, form, welcome);
}

function signUpWelcome(): Occasion | undefined {
  return sendsMail() ? 'sign-up' : undefined;
}

async function leave(ended: Result, form: FormData, next: string): Promise<FormState> {
  if (!ended.ok) return refused(ended, form);
  await signOut();
  return leaveFor(next);
}

export async function signInAction(_: FormState, form: FormData): Promise<FormState> {
  return enter(form);
}

export async function signInByLinkAction(_: FormState, form: FormData): Promise<FormState> {
  const token = field(form, 'token');
  const welcome = (await wouldClaim('sign-in', token, await currentViewer())) ? 'claim' : undefined;
  return signInWith('link', { token }, form, welcome);
}

export async function signUpAction(_: FormState, form: FormData): Promise<FormState> {
  const account = { ...accountIn(form), honeypot: field(form, 'homepage'), invitation: field(form, 'invite') };
  return signInWith('sign-up', account, form, signUpWelcome());
}

export async function setUpAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await createFirstAdmin(field(form, 'token'), accountIn(form));
  return result.ok ? enter(form, signUpWelcome()) : refused(result, form);
}

export async function resetPasswordAction(_: FormState, form: FormData): Promise<FormState> {
  const [token, viewer] = [field(form, 'token'), await currentViewer()];
  const welcome = (await wouldClaim('reset', token, viewer)) ? 'claim' : 'reset';
  const result = await resetPassword(token, field(form, 'password'), viewer);
  return result.ok ? enter(form, welcome, result.value) : refused(result, form);
}

export async function signOutAction(_: FormState, form: FormData): Promise<FormState> {
  return leave(await endSession((await sessionToken()) ?? ''), form, localPath(form.get('next')));
}

export async function signOutEverywhereAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await endAllSessions(await currentViewer(), { keepsApiTokens: form.has('keep-tokens') });
  return leave(result, form, paths.home());
}

export async function endSessionAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await endListedSession(await currentViewer(), field(form, 'session'));
  return finish(result, form, withDone(paths.account(), 'end-session'));
}

export async function changeNameAction(_: FormState, form: FormData): Promise<FormState> {
  return finish(await changeName(await currentViewer(), field(form, 'name')), form, withDone(paths.account(), 'save'));
}

export async function chooseNameAction(_: FormState, form: FormData): Promise<FormState> {
  return finish(await changeName(await currentViewer(), field(form, 'name')), form, localPath(form.get('next')));
}

export async function changePasswordAction(_: FormState, form: FormData): Promise<FormState> {
  const change = {
    current: field(form, 'current'),
    password: field(form, 'password'),
    sessionToken: (await sessionToken()) ?? '',
    keepsApiTokens: form.has('keep-tokens'),
  };
  const result = await changePassword(await currentViewer(), change, currentRequest().ip);
  return finish(result, form, withDone(paths.account(), 'change-password'));
}

export async function deleteAccountAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await deleteAccount(await currentViewer(), field(form, 'current'), currentRequest().ip);
  return leave(result, form, withDone(paths.home(), 'delete-account'));
}

export async function changeEmailAction(_: FormState, form: FormData): Promise<FormState> {
  const [email, password] = [field(form, 'email'), field(form, 'current')];
  const result = await changeEmail(await currentViewer(), email, password, currentRequest().ip);
  return finish(result, form, withDone(paths.account(), 'save'));
}

export async function linkProviderAction(_: FormState, form: FormData): Promise<FormState> {
  const [provider, { ip, sender }] = [field(form, 'provider'), currentRequest()];
  const permit = await permitLinking(await currentViewer(), field(form, 'current'), ip);
  if (!permit.ok) return refused(permit, form);
  const link = permit.value;
  return leaveFor(sender === 'script' ? linkingPath(provider, link) : paths.linkProvider({ provider, link }));
}

export async function unlinkAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await unlinkIdentity(await currentViewer(), field(form, 'provider'));
  return finish(result, form, withDone(paths.account(), 'save'));
}

export async function createTokenAction(_: FormState, form: FormData): Promise<FormState> {
  const [name, password] = [field(form, 'name'), field(form, 'current')];
  const result = await createApiToken(await currentViewer(), name, password, currentRequest().ip);
  if (!result.ok) return refused(result, form);
  refresh();
  return { notice: t('Copy this token now. It is not shown again:'), secret: result.value };
}

export async function revokeTokenAction(_: FormState, form: FormData): Promise<FormState> {
  return finish(await revokeApiToken(await currentViewer(), idField(form)), form, paths.accountTokens());
}
