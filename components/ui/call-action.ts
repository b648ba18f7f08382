import { CROSS_SITE_MESSAGE } from '@/lib/cross-site';
import { FORM_BYTES } from '@/lib/limits';
import type { FormAction, FormState } from './form-state';

/** Calls a server action from the browser. A failure on the way comes back like a refusal. */
export async function callAction<Value>(action: FormAction<Value>, form: FormData): Promise<FormState<Value>> {
  // These let a form post without JavaScript, and one of them repeats the last answer.
  for (const name of [...form.keys()]) if (name.startsWith('$ACTION')) form.delete(name);
  if (new Blob([...form.values()]).size > FORM_BYTES) {
    return { error: { code: 'invalid', message: `This is too long to send: the limit is ${FORM_BYTES >> 20} MB.` } };
  }
  try {
    return await action({}, form);
  } catch (error) {
    if (error instanceof Error && error.message === CROSS_SITE_MESSAGE) {
      return { error: { code: 'forbidden', message: CROSS_SITE_MESSAGE } };
    }
    const cause = navigator.onLine ? 'The site did not answer' : 'You are offline';
    return { error: { code: 'unavailable', message: `${cause}, so this was not saved. Try again.` } };
  }
}

/** Loads a page anew, even when it is this one. */
export function go(path: string): void {
  const url = new URL(path, location.href);
  // In an article's frame, no other page of ours can be shown.
  if (top && top !== window) return void (top.location.href = url.href);
  const isThisPage = url.href.split('#')[0] === location.href.split('#')[0];
  location.assign(url);
  if (isThisPage && url.hash) location.reload();
}
