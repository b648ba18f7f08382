// Forms that use a passkey. This is a separate bundle, loaded only by pages with such a form.
import {
  browserSupportsWebAuthn,
  startAuthentication,
  startRegistration,
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
} from 'simplewebauthn-browser';
import type { FormAnswer } from '@/lib/core/browser-protocol';
import { all } from './elements';
import { actionOf, send } from './forms/send';
import { post } from './requests';

function askBrowser(options: object): Promise<object> {
  return 'user' in options
    ? startRegistration({ optionsJSON: options as PublicKeyCredentialCreationOptionsJSON })
    : startAuthentication({ optionsJSON: options as PublicKeyCredentialRequestOptionsJSON });
}

function start(box: HTMLElement): void {
  const { cancelled, known, wrongHost } = box.dataset;
  const causes: Record<string, string | undefined> = { InvalidStateError: known, SecurityError: wrongHost };

  /** The form is sent twice: for a challenge, and then with the passkey's answer to it. */
  async function inTwoSteps(form: HTMLFormElement, values: FormData): Promise<FormAnswer> {
    const first = await post(actionOf(form), values);
    if (!first.passkeyOptions) return first;
    const response = await askBrowser(first.passkeyOptions).catch(({ name }: Error) => {
      throw new Error(causes[name] ?? cancelled);
    });
    values.set('response', JSON.stringify(response));
    return post(actionOf(form), values);
  }

  box.addEventListener('submit', (event) => {
    const form = event.target as HTMLFormElement;
    event.preventDefault();
    // The main script would send it too.
    event.stopPropagation();
    if (!form.ariaBusy) void send(form, new FormData(form), { send: inTwoSteps });
  });
  box.hidden = false;
}

if (browserSupportsWebAuthn()) {
  for (const box of all('[data-passkey]')) start(box);
  for (const note of all('[data-unless-passkey]')) note.remove();
}
