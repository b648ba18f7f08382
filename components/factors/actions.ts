'use server';
import { refresh } from 'next/cache';
import {
  addAuthenticator,
  addPasskey,
  beginPasskey,
  removeFactor,
  renewRecoveryCodes,
  type Addition,
  type Confirmation,
} from '@/lib/auth/factors/manage';
import { resetFactors } from '@/lib/moderation/members/reset-factors';
import { beginPasskeySignIn, beginSecondStepByPasskey } from '@/lib/auth/factors/sign-in';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { currentRequest } from '@/lib/core/request';
import type { Result } from '@/lib/core/use-case';
import { signInWith } from '../account/enter';
import { sessionToken } from '../account/session-cookie';
import { siteOrigin } from '../account/site-origin';
import { currentViewer } from '../account/viewer';
import { withDone } from '../confirmation/done-url';
import type { FormState } from '../form/form-state';
import { finishActionWithJson, field, finish, idField, leaveFor, refused } from '../form/respond';
import { needsScript } from './passkey-form';

function confirmationIn(form: FormData): Confirmation {
  return { password: field(form, 'current'), ip: currentRequest().ip };
}

async function additionIn(form: FormData): Promise<Addition> {
  return {
    ...confirmationIn(form),
    sessionToken: (await sessionToken()) ?? '',
    keepsApiTokens: form.has('keep-tokens'),
  };
}

/** Responds to the first submit of a passkey form with the WebAuthn options. */
function challenge(options: Result<object>, form: FormData): FormState {
  if (!options.ok) return refused(options, form);
  if (currentRequest().sender !== 'script') return refused({ code: 'invalid', message: needsScript() }, form);
  return finishActionWithJson(Promise.resolve({ passkeyOptions: options.value }));
}

function showCodes(codes: Result<string[] | undefined>, form: FormData, lead: string): FormState {
  if (!codes.ok) return refused(codes, form);
  if (!codes.value) return leaveFor(withDone(paths.accountFactors(), 'add-factor'));
  refresh();
  return {
    notice: `${lead} ${t('Keep these recovery codes in a safe place. Each stands in for your second factor once, and they are not shown again:')}`,
    secret: codes.value.join('\n'),
  };
}

function firstAdded(): string {
  return t('Your second factor is set up, and your other sessions are signed out.');
}

export async function addAuthenticatorAction(_: FormState, form: FormData): Promise<FormState> {
  const [nonce, code] = [field(form, 'nonce'), field(form, 'code')];
  const added = await addAuthenticator(await currentViewer(), nonce, code, await additionIn(form));
  return showCodes(added, form, firstAdded());
}

export async function addPasskeyAction(_: FormState, form: FormData): Promise<FormState> {
  const [viewer, origin] = [await currentViewer(), await siteOrigin()];
  const [name, response] = [field(form, 'name'), field(form, 'response')];
  if (!response) return challenge(await beginPasskey(viewer, name, origin, confirmationIn(form)), form);
  return showCodes(await addPasskey(viewer, { name, response, origin }, await additionIn(form)), form, firstAdded());
}

/** The pressed button says what to do: `renew` the recovery codes, or `remove` the factor that it names. */
export async function changeFactorsAction(_: FormState, form: FormData): Promise<FormState> {
  const [viewer, confirmation] = [await currentViewer(), confirmationIn(form)];
  if (form.has('renew'))
    return showCodes(await renewRecoveryCodes(viewer, confirmation), form, t('The old codes no longer work.'));
  const which = field(form, 'remove') === 'authenticator' ? 'authenticator' : idField(form, 'remove');
  const result = await removeFactor(viewer, which, confirmation);
  return finish(result, form, withDone(paths.accountFactors(), 'remove-factor'));
}

export async function resetFactorsAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await resetFactors(await currentViewer(), idField(form), confirmationIn(form));
  return finish(result, form, withDone(paths.adminMember(idField(form)), 'reset-factors'));
}

export async function signInByPasskeyAction(_: FormState, form: FormData): Promise<FormState> {
  const response = field(form, 'response');
  return response
    ? signInWith('passkey', { response }, form)
    : challenge(await beginPasskeySignIn(await siteOrigin()), form);
}

export async function secondStepByPasskeyAction(_: FormState, form: FormData): Promise<FormState> {
  const response = field(form, 'response');
  if (response) return signInWith('second-passkey', { response }, form);
  return challenge(await beginSecondStepByPasskey((await sessionToken()) ?? '', await siteOrigin()), form);
}

export async function secondStepByCodeAction(_: FormState, form: FormData): Promise<FormState> {
  return signInWith('second-code', { code: field(form, 'code') }, form);
}
